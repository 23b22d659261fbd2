using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>
/// One sub-population of a master. It is dealt its part at the start of each phase and hands all back at the end, so between steps its
/// state is in the master's checkpoint, and a phase that is lost is simply dealt again.
/// </summary>
[Alias("slave-grain")]
internal interface ISlaveGrain : IGrainWithStringKey
{
    /// <summary>Reads the problem.</summary>
    [Alias("enlist"), ResponseTimeout(ISwarmGrain.Patience)]
    Task Enlist(Assignment job, int number);

    /// <summary>Returns a harvest for each commission.</summary>
    [Alias("work"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<Harvest[]> Work(Commission[] commissions, CancellationToken withdrawn);

    [Alias("release")]
    Task Release();
}

[GrainType("slave")]
internal sealed class SlaveGrain(ProblemCache problems, Workload workload, ILogger<SlaveGrain> logger) : Grain, ISlaveGrain
{
    private (string Tenant, IMakeup Makeup)? _job;

    public async Task Enlist(Assignment job, int number)
    {
        _job = (job.Tenant, (await job.Read(problems)).Plan.Makeup!);
        logger.PartBegan("Slave", number, job.Committed.Id);
        DelayDeactivation(Fleet.LongestWait);
    }

    public async Task<Harvest[]> Work(Commission[] commissions, CancellationToken withdrawn)
    {
        var (tenant, makeup) = _job ?? throw new JobException(Fault.Unavailable, "a slave has lost its job");
        var (delegation, harvests) = (new Delegation(makeup, commissions), (Harvest[]?)null);
        DelayDeactivation(Fleet.LongestWait);

        // Between the slices of a phase, others have their turns.
        while (harvests is null)
        {
            harvests = await workload.Searches.Run(tenant, Slice, withdrawn);
        }

        return harvests;

        Harvest[]? Slice()
        {
            using var timer = new CancellationTokenSource(IRun.SliceLength);
            Harvest[]? done;
            while ((done = delegation.Step()) is null && !timer.IsCancellationRequested)
            {
            }

            return done;
        }
    }

    public Task Release()
    {
        _job = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
