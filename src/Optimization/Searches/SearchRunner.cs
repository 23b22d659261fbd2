using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Searches;

/// <summary>
/// The loop of a search. Each <see cref="Step"/> takes a batch from the <see cref="BatchSource"/>, evaluates it,
/// records the best points, and tells the scores to whoever proposed it. All that must survive a crash is in
/// <see cref="State"/>.
/// </summary>
public sealed class SearchRunner
{
    private readonly SearchPlan _plan;
    private readonly IObjectiveFunction _objective;
    private readonly SharedObjective? _sharedObjective;
    private readonly int _lookahead;
    private readonly long _budget;
    private readonly long _numberOffset;
    private readonly ulong _restartSeed;
    private readonly VectorBlock _outputs;
    private readonly ToleranceTightener _tolerances;
    private readonly BestPointRecorder _recorder;
    private readonly VerificationPhaseScheduler _verification;
    private readonly BatchSource _source;
    private readonly List<ConvergenceSample> _samples = [];

    /// <summary>The state's optimiser, if that is a master.</summary>
    private MasterOptimizer? _master;

    /// <summary>Null unless slave tasks are being carried out on this thread.</summary>
    private SequentialSlaveRunner? _localSlaves;

    /// <param name="numberOffset">
    /// The number of its first evaluation. Noise is seeded from these numbers, so the islands of a job must not share
    /// any. </param>
    /// <param name="restartSeed">For the optimiser that takes over if the search must restart.</param>
    public SearchRunner(
        SearchPlan plan,
        IObjectiveFunction objective,
        SearchState state,
        long numberOffset = 0,
        ulong restartSeed = 0
    )
    {
        plan.Upgrade(state);
        if (state.VerificationPhase is { IsRequested: true, IsDone: true })
        {
            // A job that is resumed after its time ran out has been given more.
            state.VerificationPhase = null;
        }

        State = state;
        _plan = plan;
        _objective = objective;
        _sharedObjective = objective as SharedObjective;
        _lookahead = Math.Max(plan.Lookahead, plan.ThreadLookahead);
        _budget = plan.Budget;
        _numberOffset = numberOffset;
        _restartSeed = restartSeed;
        _outputs = new VectorBlock(plan.Criteria.RowCount);
        _tolerances = new ToleranceTightener(plan, state);
        _recorder = new BestPointRecorder(plan, state, numberOffset);
        _verification = new VerificationPhaseScheduler(plan, state, _recorder);
        _source = new BatchSource(plan, state, _verification, numberOffset);
        OnOptimizerChanged();
        PrepareNextStep();
    }

    public SearchState State { get; }

    /// <summary>The score of the first point that this runner has evaluated, by the stated tolerances.</summary>
    public Score? FirstScore { get; private set; }

    public bool IsNoisy => State.Resampler is not null;

    public bool IsFinishing => State.VerificationPhase is { IsDone: false } && State.Evaluations < _budget;

    /// <summary>Why the search is over, or null while it goes on.</summary>
    public StopReason? ReasonToStop
    {
        get
        {
            if (IsFinishing || (IsBestInDoubt && State.Evaluations < _budget))
            {
                return null;
            }

            return State.VerificationPhase?.Reason ?? _plan.CheckStopRules(State);
        }
    }

    /// <summary>
    /// What slaves must do before a master can go on. <see cref="Step"/> does it on this thread, unless the caller has
    /// it done elsewhere and calls <see cref="AcceptSlaveResults"/>.
    /// </summary>
    public SlaveTask[] PendingSlaveTasks =>
        _master is null || State.NeedsRestart || IsFinishing
            ? []
            : _master.AssignTasks(_verification.OptimizerBudget - State.Evaluations);

    /// <inheritdoc cref="MasterOptimizer.ShareReports"/>
    public IReadOnlyList<ShareReport> ShareReports => _master?.ShareReports ?? [];

    /// <summary>A best point that may be out of date, lucky or wrongly scored is no reason to stop.</summary>
    private bool IsBestInDoubt =>
        _master is { IsMerging: true }
        || State.NoiseDetector?.Test is not null
        || (State.BestScore.IsValid && (State.NeedsRestart || State.IsBestStale));

    public void AcceptSlaveResults(SlaveResult[] results)
    {
        State.Evaluations += SlaveResult.TotalCost(results);
        State.InvalidEvaluations += (long)results.Sum(result => result.InvalidCost);
        _master!.AcceptResults(results);
        _localSlaves = null;
        PrepareNextStep();
    }

    /// <summary>
    /// Begins the verification phase, for a stop rule that only the caller can apply. Returns whether it could.
    /// </summary>
    /// <param name="maxEvaluations">The most that there is time for.</param>
    public bool RequestVerification(StopReason reason, long maxEvaluations = long.MaxValue)
    {
        if (_localSlaves is not null || !_verification.TryRequest(reason, maxEvaluations))
        {
            return false;
        }

        PrepareNextStep();
        return true;
    }

    /// <summary>Evaluates one batch, or as much of it as the budget covers.</summary>
    public void Step()
    {
        if (_master is not null && TryStepSlaves())
        {
            return;
        }

        if (_sharedObjective is not null)
        {
            BeginPendingBatches(_sharedObjective);
        }

        var pending = State.PendingBatches;
        var first = pending is [] ? State.Evaluations : pending[0].First;
        var request = pending is [] ? _source.Ask(first) : pending[0].Request;
        var batch = _source.Decode(request, first);
        var scores = _objective.Evaluate(batch, request.NoiseNumber ?? _numberOffset + first, _outputs);
        FirstScore ??= scores[0];
        if (batch.Count < VectorBlock.Lanes)
        {
            scores = BlockScores.Invalid.With(LaneSet.First(batch.Count), scores);
        }

        scores = _tolerances.Apply(scores, _outputs, batch.Count, first);
        if (batch.Count < request.Batch.Count)
        {
            RecordPartialBatch(request, batch, scores, first);
            return;
        }

        Tell(request.Purpose, batch, scores, first);
        if (pending.Count > 0)
        {
            pending.RemoveAt(0);
        }

        PrepareNextStep();
    }

    public void RunToEnd()
    {
        while (ReasonToStop is null)
        {
            Step();
        }
    }

    /// <summary>The points that have been asked ahead and lie within the budget, from this evaluation on.</summary>
    public IEnumerable<(long Number, double[] Values, bool IsFresh)> PendingPoints(long from)
    {
        foreach (var pending in State.PendingBatches.Where(pending => pending.First >= from))
        {
            var batch = _source.Decode(pending.Request, pending.First);
            for (var lane = 0; lane < batch.Count; lane++)
            {
                yield return (pending.First + lane, batch.Points.ToArray(lane), pending.IsFresh);
            }
        }
    }

    public ConvergenceSample CurrentSample() =>
        new(State.Iterations, State.Evaluations, State.BestScore, State.Optimizer.Diversity());

    /// <summary>Returns the history since the last call.</summary>
    public ConvergenceSample[] TakeSamples()
    {
        ConvergenceSample[] taken = [.. _samples];
        _samples.Clear();
        return taken;
    }

    private void OnOptimizerChanged()
    {
        _master = State.Optimizer as MasterOptimizer;
        _recorder.Refresh();
        _verification.Refresh();
    }

    private void BeginPendingBatches(SharedObjective objective)
    {
        var criteria = _plan.Criteria;
        var pending = State.PendingBatches;
        for (var i = objective.BegunCount; i < pending.Count && pending[i].First < _budget; i++)
        {
            var first = pending[i].First;
            var batch = _source.Decode(pending[i].Request, first);
            var usedRows = ProblemCriteria.NeedsSquaredTerms(batch) ? criteria.RowCount : criteria.OutputCount;
            objective.Begin(batch, pending[i].NoiseNumber ?? _numberOffset + first, criteria.RowCount, usedRows);
        }
    }

    /// <summary>Returns false if the slaves have nothing to do.</summary>
    private bool TryStepSlaves()
    {
        if (_localSlaves is null && PendingSlaveTasks is [_, ..] tasks)
        {
            _localSlaves = new SequentialSlaveRunner(_plan.Decomposable!, _plan.Space.Box, tasks);
        }

        if (_localSlaves is null)
        {
            return false;
        }

        if (_localSlaves.Step() is { } results)
        {
            AcceptSlaveResults(results);
        }

        return true;
    }

    /// <summary>
    /// Makes whatever change of phase is due, and fills the lookahead. It asks past the budget too, so that the budget
    /// has no effect on the points before the verification phase.
    /// </summary>
    private void PrepareNextStep()
    {
        if (State is { NeedsRestart: true, PendingBatches: [] } && _master is not { IsMerging: true })
        {
            _plan.Restart(State, _restartSeed);
            OnOptimizerChanged();
        }

        if (State.NoiseDetector is { } detector && detector.IsDue(State.RequestedEvaluations) && MayTestForNoise())
        {
            detector.Begin(State.Best);
        }

        _verification.Update();
        var oldest = State.PendingBatches is [var pending, ..] ? pending.First : State.Evaluations;
        while (State.RequestedEvaluations < oldest + _lookahead && _source.CanAsk)
        {
            var first = State.RequestedEvaluations;
            State.PendingBatches.Add(PendingRequest.From(_source.Ask(first), first));
            _verification.Update();
        }
    }

    private bool MayTestForNoise() =>
        State is { BestOutputs: not null, IsBestStale: false, VerificationPhase: null }
        && State.RequestedEvaluations >= _plan.Starts.Count;

    /// <summary>
    /// The batch stays pending, so with more budget the search goes on as if it had never been cut short.
    /// </summary>
    private void RecordPartialBatch(BatchRequest request, CandidateBatch batch, in BlockScores scores, long first)
    {
        if (IsNoisy)
        {
            _recorder.RecordProvisionally(batch, scores, _outputs, first);
        }
        else
        {
            _recorder.Record(batch, scores, _outputs, first);
        }

        _recorder.Count(batch.Count, scores, first);
        if (State.PendingBatches is [])
        {
            State.PendingBatches.Add(PendingRequest.From(request, first));
        }
    }

    private void Tell(EvaluationPurpose purpose, CandidateBatch batch, in BlockScores scores, long first)
    {
        switch (purpose)
        {
            case EvaluationPurpose.Optimizer:
                var means = State.Resampler?.Average(batch, scores, _outputs, _recorder.Criteria) ?? scores;
                State.NoiseDetector?.Observe(batch.Count, scores, _outputs);
                _recorder.Record(batch, means, _outputs, first);
                _recorder.Count(batch.Count, scores, first);
                TellOptimizer(means);
                return;

            case EvaluationPurpose.Resampling:
                _recorder.RecordProvisionally(batch, scores, _outputs, first);
                State.Resampler!.Add(batch, scores, _outputs, _recorder.Criteria);
                break;

            case EvaluationPurpose.NoiseDetection:
                _recorder.Record(batch, scores, _outputs, first);
                State.NoiseDetector!.Test!.Tell(ResultOf(batch, scores, lane: 0), _numberOffset + first);
                State.HasNoticedNoise |= State.NoiseDetector.FinishTest();
                State.NeedsRestart |= State.HasNoticedNoise;
                break;

            case EvaluationPurpose.Verification:
                for (var lane = 0; lane < batch.Count; lane++)
                {
                    State.VerificationPhase!.Verifier!.Tell(
                        ResultOf(batch, scores, lane),
                        _numberOffset + first + lane
                    );
                }

                break;
        }

        _recorder.Count(batch.Count, scores, first);
    }

    private LaneResult ResultOf(CandidateBatch batch, in BlockScores scores, int lane) =>
        new(batch.Points, _outputs, lane, scores[lane], _plan.Criteria.Objectives);

    private void TellOptimizer(in BlockScores scores)
    {
        var before = State.Iterations;
        State.Optimizer.Tell(scores, _outputs);
        var after = State.Iterations;
        if (after > before && _plan.KeepsHistory && ConvergenceSample.IsDue(after))
        {
            _samples.Add(CurrentSample());
        }
    }
}
