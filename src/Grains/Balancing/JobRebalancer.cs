using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Balancing;

/// <summary>Moves running jobs from the busier silos to the others, such as one that has just joined.</summary>
internal sealed class JobRebalancer(IGrainFactory grains, ISiloStatusOracle silos, TimeProvider clock)
{
    public async Task Rebalance()
    {
        SiloAddress[] active = [.. silos.GetActiveSilos()];
        if (active.Length < 2)
        {
            return;
        }

        var loads = await Task.WhenAll(active.Select(new SiloLoadReader(grains, clock).TryGetLoad));
        await Task.WhenAll(JobMovePlanner.Plan(loads.OfType<SiloLoad>()).Select(Move));
    }

    /// <summary>If a call is lost, the periodic recovery starts the job again.</summary>
    private async Task Move(JobMove move)
    {
        await grains.GetGrain<IMovableJobGrain>(move.Job).MoveTo(move.Target);
        await grains.GetJobGrain(move.Job).Start();
    }
}
