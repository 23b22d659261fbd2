using Orleans.Placement;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>It lives beside its job, so that losing a silo disturbs that silo's jobs alone.</summary>
[GrainType("swarm"), PreferLocalPlacement]
internal sealed class SwarmGrain(IGrainStorage storage, IAnswerLog answers, Serializer serializer, ProblemCache problems, Workload workload)
    : Grain, ISwarmGrain, IDisposable
{
    /// <summary>Short enough that progress looks live and a pause feels instant.</summary>
    private static readonly TimeSpan SliceLength = TimeSpan.FromMilliseconds(100);

    // Any news ends a wait. These only let the job commit, and notice that its workers have gone.
    private static readonly TimeSpan WaitForAnswers = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitForWorkers = TimeSpan.FromSeconds(30);

    private CancellationTokenSource _hurry = new();
    private IQueueGrain? _queue;
    private SwarmRun? _run;

    private Checkpoints Checkpoints => new(storage, serializer, this.GetGrainId());

    public async Task Restore(string tenant, JobSpec spec, JobStatus committed)
    {
        (_run, _hurry) = (null, new());
        _queue = committed.Evaluator is null ? null : GrainFactory.Queue<IQueueGrain>(committed);
        var problem = (await problems.Get(tenant, spec)).WithBudget(committed.Budget.Evaluations);
        var evaluations = committed.Findings.Evaluations;
        var saved = evaluations == 0 ? null : await Checkpoints.Read<SearchState>(evaluations) ?? throw new JobException(
            Fault.Damaged,
            $"the store is damaged: the checkpoint at {evaluations:N0} evaluations is missing; "
                + $"run the problem again with --seed {committed.Seed} to get the same result");
        var first = problem.Evaluator is null ? [] : await answers.List(committed.Id, from: 0, Outsourcing.PointsOnProbation);
        var isProven = first.Exists(logged => logged is { Number: < Outsourcing.PointsOnProbation, Answer.Outputs: not null });
        _run = await workload.Chores.Run(tenant, () => new SwarmRun(
            tenant, problem, committed.Seed, saved, problem.Evaluator is { } terms ? new(problem, terms, committed.Seed, isProven) : null));
    }

    public async Task<Slice> Advance(long evaluations, TimeSpan? timeLeft)
    {
        var run = At(evaluations);
        try
        {
            if (run.Outsourcing is { } outsourcing)
            {
                var patience = Within(run.CanStep ? TimeSpan.Zero : outsourcing.IsUnattended ? WaitForWorkers : WaitForAnswers);
                outsourcing.Take(await _queue!.Collect(outsourcing.Wanted(run.Search), patience, _hurry.Token));
            }

            // A step between answers is over in a moment, and workers would stand idle while it queued behind whole slices.
            var threads = run is { Outsourcing: not null, IsLight: true } ? workload.Chores : workload.Searches;
            return run.CanStep
                ? await threads.Run(run.Tenant, () => run.Advance(Within(SliceLength)), _hurry.Token)
                : run.Position(mustSave: false);
        }
        catch (OperationCanceledException) when (_hurry.IsCancellationRequested)
        {
            return run.Position(mustSave: false);
        }

        TimeSpan Within(TimeSpan most) => TimeSpan.FromTicks(Math.Clamp((timeLeft ?? most).Ticks, 0, most.Ticks));
    }

    public Task Hurry() => _hurry.CancelAsync();

    public async Task<Checkpoint> Save(long evaluations, long committed, bool outOfTime)
    {
        var run = At(evaluations);
        await Checkpoints.Write(evaluations, run.State);
        var answer = run.Outsourcing?.Key(run.State.BestPoint, run.State.BestEvaluation) is { } key
            ? (await answers.Find(this.GetPrimaryKeyString().Split('/')[0], [key])).GetValueOrDefault(key)
            : null;
        return await workload.Chores.Run(run.Tenant, () => run.Report(committed, outOfTime, answer));
    }

    public Task Release()
    {
        _run = null;
        DeactivateOnIdle();
        return _queue?.Rest() ?? Task.CompletedTask;
    }

    public void Dispose() => _hurry.Dispose();

    private SwarmRun At(long evaluations) => _run?.State.Evaluations == evaluations
        ? _run
        : throw new JobException(Fault.Unavailable, $"the swarm is no longer at {evaluations:N0} evaluations, where its job left it");
}
