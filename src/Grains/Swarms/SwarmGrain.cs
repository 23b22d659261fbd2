using Orleans.Placement;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>It lives beside its job, so that losing a silo disturbs that silo's jobs alone.</summary>
[GrainType("swarm"), PreferLocalPlacement]
internal sealed class SwarmGrain(IGrainStorage storage, Serializer serializer, ProblemCache problems, Workload workload)
    : Grain, ISwarmGrain, IDisposable
{
    private CancellationTokenSource _hurry = new();
    private SwarmRun? _run;

    private Checkpoints Checkpoints => new(storage, serializer, this.GetGrainId());

    public async Task Restore(string tenant, JobSpec spec, JobStatus committed)
    {
        (_run, _hurry) = (null, new());
        var problem = (await problems.Get(tenant, spec)).WithBudget(committed.Budget.Evaluations);
        var evaluations = committed.Findings.Evaluations;
        var saved = evaluations == 0 ? null : await Checkpoints.Read<SearchState>(evaluations) ?? throw new JobException(
            Fault.Damaged,
            $"the store is damaged: the checkpoint at {evaluations:N0} evaluations is missing; "
                + $"run the problem again with --seed {committed.Seed} to get the same result");
        _run = await workload.Chores.Run(tenant, () => new SwarmRun(tenant, problem, committed.Seed, saved));
    }

    public async Task<Slice> Advance(long evaluations, TimeSpan duration)
    {
        var run = At(evaluations);
        try
        {
            return await workload.Searches.Run(run.Tenant, () => run.Advance(duration), _hurry.Token);
        }
        catch (OperationCanceledException)
        {
            return run.Position(mustSave: false);
        }
    }

    public Task Hurry() => _hurry.CancelAsync();

    public async Task<Checkpoint> Save(long evaluations, long committed, bool outOfTime)
    {
        var run = At(evaluations);
        await Checkpoints.Write(evaluations, run.State);
        return await workload.Chores.Run(run.Tenant, () => run.Report(committed, outOfTime));
    }

    public Task Release()
    {
        _run = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => _hurry.Dispose();

    private SwarmRun At(long evaluations) => _run?.State.Evaluations == evaluations
        ? _run
        : throw new JobException(Fault.Unavailable, $"the swarm is no longer at {evaluations:N0} evaluations, where its job left it");
}
