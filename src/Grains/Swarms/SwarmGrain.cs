using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>
/// Checkpoints go to two records in turn. The one being written is thus never the one that the job has committed, and a
/// crash at any moment leaves that one whole.
/// </summary>
[GrainType("swarm")]
internal sealed class SwarmGrain(IGrainStorage storage, Serializer serializer, ProblemCache problems, ComputePool compute)
    : Grain, ISwarmGrain
{
    private StoredInPieces<SearchState>[] _records = [];
    private SwarmRun? _run;

    public async Task Restore(JobSpec spec, long seed, long checkpoint, long evaluations)
    {
        _run = null;
        _records = [new(storage, serializer, this.GetGrainId(), "even"), new(storage, serializer, this.GetGrainId(), "odd")];

        var problem = await problems.Get(spec);
        var saved = checkpoint == 0 ? null : await _records[checkpoint % 2].Read();
        if ((saved?.Evaluations ?? 0) != evaluations)
        {
            throw new StoreDamagedException($"the store is damaged: the checkpoint at {evaluations:N0} evaluations is missing; "
                + $"run the problem again with --seed {seed} to get the same result");
        }

        _run = await compute.Run(() => new SwarmRun(problem, seed, saved));
    }

    public Task<Slice> Advance(long evaluations, TimeSpan duration)
    {
        var run = At(evaluations);
        return compute.Run(() => run.Advance(duration));
    }

    public async Task<Checkpoint> Save(long evaluations, long checkpoint, bool outOfTime)
    {
        var run = At(evaluations);
        await _records[checkpoint % 2].Write(run.State);
        return await compute.Run(() => run.Report(outOfTime));
    }

    public Task Release()
    {
        _run = null;
        return Task.CompletedTask;
    }

    private SwarmRun At(long evaluations) => _run?.State.Evaluations == evaluations
        ? _run
        : throw new JobException($"the swarm is no longer at {evaluations:N0} evaluations, where its job left it");
}
