using Orleans.Placement;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>It lives beside its job, so that losing a silo disturbs that silo's jobs alone, and those that have parts there.</summary>
[GrainType("swarm"), PreferLocalPlacement]
internal sealed class SwarmGrain(
    IGrainStorage storage, IAnswerLog answers, Serializer serializer, ProblemCache problems, Workload workload, ISiloStatusOracle silos)
    : Grain, ISwarmGrain, IDisposable
{
    private CancellationTokenSource _hurry = new();
    private IRun? _run;
    private IReadOnlyList<string> _notices = [];

    public async Task Restore(Assignment job)
    {
        (_run, _hurry) = (null, new());
        var (problem, checkpoints) = (await job.Read(problems), new Checkpoints(storage, serializer, this.GetGrainId()));
        var (fleet, workers) = (new Fleet(GrainFactory, silos, job), await Workforce.For(job, problem, GrainFactory, answers));
        _notices = problem.Notices;
        _run = await JobKind.Of(problem).Restore(new Venue(job, new Logbook(job, problem), checkpoints, storage, workload, fleet, workers));
    }

    public Task<Slice> Advance(long evaluations, TimeSpan? timeLeft) => At(evaluations).Advance(timeLeft, _hurry.Token);

    public Task Hurry() => _hurry.CancelAsync();

    public async Task<Checkpoint> Save(long evaluations, long committed, bool outOfTime)
    {
        var checkpoint = await At(evaluations).Save(committed, outOfTime);
        string[] warnings = [.. _notices, .. checkpoint.Findings.Warnings ?? []];
        return checkpoint with { Findings = checkpoint.Findings with { Warnings = warnings is [] ? null : warnings } };
    }

    public Task Release()
    {
        (var run, _run) = (_run, null);
        DeactivateOnIdle();
        return run?.Release() ?? Task.CompletedTask;
    }

    public void Dispose() => _hurry.Dispose();

    private IRun At(long evaluations) => _run?.Evaluations == evaluations
        ? _run
        : throw new JobException(Fault.Unavailable, $"the swarm is no longer at {evaluations:N0} evaluations, where its job left it");
}
