using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Grains.Slaves;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Grains.Searches;

/// <summary>
/// Runs one search inside the solver grain, without island grains. The search may use external workers or slave grains.
/// </summary>
/// <param name="workers">Null if the job has no external evaluator.</param>
/// <param name="slaves">Null unless this is a master-slave search.</param>
internal sealed class SingleSearchRun(
    CachePaddedSearch padded,
    ProgressRecorder recorder,
    CheckpointStore checkpoints,
    SiloResources resources,
    RemoteEvaluator? workers,
    SlavePool? slaves,
    VerificationPhaseDeadline deadline
) : ISolverRun
{
    /// <summary>
    /// After a slice that was shorter than this, a search with workers runs its next slice as a short task.
    /// </summary>
    private static readonly TimeSpan ShortSliceTime = TimeSpan.FromMilliseconds(5);

    private readonly TimeProvider _clock = resources.Clock;
    private bool _wasLastSliceShort = true;

    /// <summary>The tasks that the slaves must finish before the next slice.</summary>
    private SlaveTask[] _slaveTasks = [];

    public long Evaluations => State.Evaluations;

    /// <summary>The search's objective, if it has workers.</summary>
    private RemoteObjective? RemoteObjective { get; init; }

    private SearchRunner Search => padded.Search;

    private SearchState State => Search.State;

    public static async Task<ISolverRun> Restore(SolverRunContext context, ProblemDefinition problem)
    {
        var (job, recorder, checkpoints, _, resources, grainGroups, workers) = context;
        var deserialize = await checkpoints.Read<SearchState>(job.Committed);
        var remoteObjective = workers is null
            ? null
            : new RemoteObjective(workers.PendingPoints, problem.CreateObjective(job.Seed));
        var objective = (IObjectiveFunction?)remoteObjective
            ?? problem.CreateSharedObjective(job.Seed, new IdleThreadSharing(resources.SearchPool));
        var padded = await resources.ShortTaskPool.Run(job.Tenant, () =>
            CachePaddedSearch.Create(problem, () => problem.BeginSearch(job.Seed, deserialize(), objective))
        );
        SlavePool? slaves = null;
        if (problem.Plan.Decomposable is not null)
        {
            var grains = grainGroups.Create<ISlaveGrain>("slave", problem.Plan.Algorithm.MasterSlave.Slaves);
            slaves = await SlavePool.Restore(grains, job, padded.Search.ShareReports);
        }

        var deadline = new VerificationPhaseDeadline(job.Committed.Budget.Time);
        return new SingleSearchRun(padded, recorder, checkpoints, resources, workers, slaves, deadline)
        {
            RemoteObjective = remoteObjective,
        };
    }

    public async Task<TimeSliceOutcome> Advance(TimeSpan? timeLeft, CancellationToken interruptToken)
    {
        try
        {
            if (State.VerificationPhase is null && deadline.IsNear(timeLeft, Search.IsNoisy))
            {
                await RequestVerification(timeLeft, interruptToken);
            }

            if (workers is not null)
            {
                var canContinue = HasWorkWithoutNewAnswers();
                RemoteObjective!.EnqueueNewPoints(Search);
                await workers.ExchangePoints(canContinue, timeLeft, interruptToken);
            }

            var start = _clock.GetTimestamp();
            var length = deadline.LimitDuration(ISolverRun.SliceLength, timeLeft, Search.IsNoisy);
            var slaveResults = _slaveTasks is [] ? null : await slaves!.Run(_slaveTasks, interruptToken);
            var slaveTime = _clock.GetElapsedTime(start);
            if (workers is not null && !HasWorkWithoutNewAnswers())
            {
                return CreateOutcome(mustSave: false);
            }

            // A step between answers is very short, and the workers would be idle while it queued behind other jobs'
            // slices.
            var threads = workers is not null && _wasLastSliceShort ? resources.ShortTaskPool : resources.SearchPool;
            var mustSave = await threads.Run(
                recorder.Tenant,
                () => RunSlice(length, slaveResults, slaveTime),
                interruptToken
            );
            return CreateOutcome(mustSave);
        }
        catch (OperationCanceledException) when (interruptToken.IsCancellationRequested)
        {
            return CreateOutcome(mustSave: false);
        }
    }

    public async Task<CheckpointedProgress> Save(long committed, bool outOfTime)
    {
        // The master's checkpoint refers to the slaves', so it comes last.
        await (slaves?.Save(Search.ShareReports, Evaluations) ?? Task.CompletedTask);
        await checkpoints.Write(Evaluations, State);
        var points = await resources.ShortTaskPool.Run(recorder.Tenant, () => State.ReportedPoints);
        var answers = workers is null ? null : await workers.FindAnswers(points);
        return await resources.ShortTaskPool.Run(recorder.Tenant, () =>
        {
            var stopped = Search.ReasonToStop ?? (outOfTime ? StopReason.Time : null);
            var result = recorder.BuildResult(State, points, answers, stopped);
            var error = workers?.PendingPoints.FatalError ?? result.Error;
            var history = recorder.GetUncommittedHistory(
                committed,
                Search.TakeSamples(),
                last: stopped is null ? null : Search.CurrentSample()
            );
            return new CheckpointedProgress(result with { Error = error }, history);
        });
    }

    public Task Release() => workers?.SuspendLeasing() ?? slaves?.Release() ?? Task.CompletedTask;

    private async Task RequestVerification(TimeSpan? timeLeft, CancellationToken interruptToken)
    {
        var maxEvaluations = deadline.EstimateAffordableEvaluations(Evaluations, timeLeft);
        var hasBegun = await resources.ShortTaskPool.Run(
            recorder.Tenant,
            () => Search.RequestVerification(StopReason.Time, maxEvaluations),
            interruptToken
        );
        if (hasBegun)
        {
            // The search creates the slaves' unsent tasks again after the verification phase.
            _slaveTasks = [];
        }
    }

    private bool HasWorkWithoutNewAnswers() =>
        Search.ReasonToStop is not null || RemoteObjective!.CanEvaluateNextBatch(Search);

    /// <summary>
    /// Returns whether the search can step without waiting for workers or slaves. Notes the slaves' tasks if it has
    /// some.
    /// </summary>
    private bool PrepareStep()
    {
        if (RemoteObjective is not null)
        {
            return RemoteObjective.CanEvaluateNextBatch(Search);
        }

        _slaveTasks = Search.PendingSlaveTasks;
        return _slaveTasks is [];
    }

    /// <summary>
    /// Steps the search for about <paramref name="duration"/>, and at least once if it can. Returns whether to save
    /// now. Where a slice ends has no effect on the search's result.
    /// </summary>
    private bool RunSlice(TimeSpan duration, SlaveResult[]? slaveResults, TimeSpan slaveTime)
    {
        // Reading a timer's flag is much faster than reading the clock.
        using var timer = new CancellationTokenSource(duration, _clock);
        var start = _clock.GetTimestamp();
        var evaluations = Evaluations;
        var iterations = State.Iterations;
        var search = Search;
        var savesEveryStep = recorder.SavesEveryStep;
        if (slaveResults is not null)
        {
            search.AcceptSlaveResults(slaveResults);
            _slaveTasks = [];
        }

        var mustSave = search.ReasonToStop is not null;
        var isOver = false;
        while (!mustSave && !isOver && PrepareStep())
        {
            search.Step();
            mustSave = search.ReasonToStop is not null || (savesEveryStep && State.Iterations > iterations);
            isOver = timer.IsCancellationRequested;
        }

        var time = _clock.GetElapsedTime(start);
        recorder.RecordMetrics(Evaluations - evaluations, State.Iterations - iterations, slaveTime + time);
        _wasLastSliceShort = time < ShortSliceTime;
        return mustSave;
    }

    private TimeSliceOutcome CreateOutcome(bool mustSave)
    {
        var pending = workers?.PendingPoints;
        var progress = recorder.GetProgress(State) with { IsWaitingForWorkers = pending?.HasNoWorkers ?? false };
        return new TimeSliceOutcome(progress, State.Iterations, mustSave || pending?.FatalError is not null);
    }
}
