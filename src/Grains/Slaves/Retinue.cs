using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>A master's slave grains. Which of them carries out a commission has no effect on its harvest.</summary>
internal sealed class Retinue(Fleet<ISlaveGrain> fleet)
{
    public static async Task<Retinue> Enlist(Fleet<ISlaveGrain> fleet, Assignment job)
    {
        await fleet.Place(async (slave, i) =>
        {
            await slave.Enlist(job, i + 1);
            return slave;
        });
        return new Retinue(fleet);
    }

    public async Task<Harvest[]> Work(Commission[] commissions, CancellationToken withdrawn)
    {
        var harvests = await fleet.Ask((slave, i) => i < commissions.Length
            ? slave.Work([.. commissions.Where((_, place) => place % fleet.Count == i)], withdrawn)
            : Task.FromResult<Harvest[]>([])).WaitAsync(withdrawn);
        return [.. commissions.Select((_, place) => harvests[place % fleet.Count][place / fleet.Count])];
    }

    public Task Release() => fleet.Tell((slave, _) => slave.Release());
}
