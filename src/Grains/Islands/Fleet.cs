using Orleans.Runtime.Placement;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Islands;

/// <summary>The grains of one job's islands.</summary>
internal sealed class Fleet(IGrainFactory grains, ISiloStatusOracle silos, Assignment job, int count)
{
    private readonly IIslandGrain[] _islands =
        [.. Enumerable.Range(1, count).Select(number => grains.GetGrain<IIslandGrain>($"{job.Committed.Id}/island/{number}"))];

    /// <summary>Calls all at once, and waits for all even if one fails.</summary>
    public Task<T[]> Ask<T>(Func<IIslandGrain, int, Task<T>> call) => Task.WhenAll(_islands.Select(call));

    public Task Tell(Func<IIslandGrain, int, Task> call) => Task.WhenAll(_islands.Select(call));

    /// <summary>Deals the islands out to the silos in turn, this one first. An island that is already somewhere stays there.</summary>
    public Task<IslandReport[]> Restore()
    {
        SiloAddress[] hosts = [.. silos.GetActiveSilos().OrderBy(silo => !silo.Equals(silos.SiloAddress))];
        return Ask(async (island, i) =>
        {
            // The context is that of this call alone, since an async method does not pass its changes back.
            RequestContext.Set(IPlacementDirector.PlacementHintKey, hosts is [] ? silos.SiloAddress : hosts[i % hosts.Length]);
            return await island.Restore(job, i);
        });
    }
}
