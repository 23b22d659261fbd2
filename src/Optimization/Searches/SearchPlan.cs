using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Exhaustive;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Noise;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;
using SwarmOrleans.Optimization.Verification;

namespace SwarmOrleans.Optimization.Searches;

/// <summary>Everything that defines a search except its objective function and its seed.</summary>
/// <param name="Senses">One for each objective.</param>
/// <param name="Starts">Points to evaluate first, as the variables' values.</param>
public sealed record SearchPlan(
    SearchSpace Space,
    ObjectiveSense[] Senses,
    ProblemCriteria Criteria,
    AlgorithmChoice Algorithm,
    StopRules Stop,
    IReadOnlyList<double[]> Starts
)
{
    public const int DefaultFrontSize = ParetoArchive.DefaultSize;

    private const int MaxThreadLookahead = IWorkSharing.MaxThreads * VectorBlock.Lanes;

    /// <summary>With more, the populations of a portfolio would take the turns of its local searches.</summary>
    private const int PortfolioLookahead = 32;

    /// <summary>In a smaller budget, points that are chosen without each other's scores would cost quality.</summary>
    private const int MinBudgetPerLookahead = 50;

    private const int MaxSmallBatches = 6;

    /// <summary>
    /// How many points are asked ahead of their scores, so that workers can evaluate them side by side. Scores are told
    /// in the order of asking, so the search depends on this number and never on which worker answers when.
    /// </summary>
    public int Lookahead { get; init; }

    /// <summary>
    /// Like <see cref="Lookahead"/>, but for the threads of a <see cref="SharedObjective"/>. It is the same for any
    /// number of threads, and populations do not grow for it.
    /// </summary>
    public int ThreadLookahead { get; init; }

    /// <summary>
    /// The budget that the optimiser plans for. It stays the same if more is granted, so no earlier point changes.
    /// </summary>
    public long PlannedEvaluations { get; init; } =
        Stop.Evaluations ?? StopRules.Default(Space.Dimensions).Evaluations!.Value;

    public int FrontSize { get; init; } = DefaultFrontSize;

    /// <summary>Null unless a master leads the search, with slaves that compute only their own parts.</summary>
    public IDecomposableProblem? Decomposable { get; init; }

    public IRepairOperator? Repair { get; init; }

    /// <summary>See <see cref="OptimizerSetup.IsInnerSearch"/>.</summary>
    public bool IsInnerSearch { get; init; }

    /// <summary>
    /// Whether every point is tried in place of the algorithm, unless the values turn out to be noisy.
    /// </summary>
    public bool IsExhaustive { get; init; }

    public bool KeepsHistory { get; init; } = true;

    /// <summary>
    /// Whether a program computes the values, which may then differ from call to call though nobody said so.
    /// </summary>
    public bool MayBeNoisy { get; init; }

    /// <summary>Whether 0.1.0 read other data from the same file.</summary>
    public bool HasCorrectedData { get; init; }

    /// <summary>Creates the optimiser, if the search runs only a part of the algorithm, as an island does.</summary>
    public Func<OptimizerSetup, IOptimizer>? Factory { get; init; }

    /// <summary>The sense of the first objective.</summary>
    public ObjectiveSense Sense => Senses[0];

    /// <summary>The most evaluations that the search may spend.</summary>
    public long Budget => Stop.Evaluations ?? long.MaxValue;

    public ProblemSize Shape => new(Space.Dimensions, Criteria, Lookahead);

    /// <summary>The most memory that the search's state needs.</summary>
    public long StateBytes
    {
        get
        {
            var resampling = Criteria.IsNoisy || MayBeNoisy ? Resampler.StateBytes(Shape) : 0;
            var restoration = FeasibilityRestoration.StateBytes(Shape, Criteria.Objectives == 1 ? 1 : FrontSize);
            return OptimizerBytes() + resampling + restoration + FrontBytes();
        }
    }

    /// <summary>
    /// The memory of the batches that threads evaluate ahead. Besides the full ones, each local search may have a small
    /// one.
    /// </summary>
    public long SharedBatchBytes =>
        ThreadLookahead == 0
            ? 0
            : (ThreadLookahead + (MaxSmallBatches * VectorBlock.Lanes))
                * ((long)Space.Dimensions + Criteria.RowCount)
                * sizeof(double);

    private bool HasDefaultTolerance => Array.Exists(Criteria.Constraints, constraint => constraint.IsDefault);

    /// <summary>The seed of an objective's noise, which is independent of the optimiser's draws.</summary>
    public static ulong NoiseSeed(ulong seed) => Seeds.Derive(seed, 1);

    /// <summary>The same plan, with the <see cref="ThreadLookahead"/> that suits the cost of its evaluations.</summary>
    /// <param name="operations">Of one evaluation.</param>
    public SearchPlan WithThreadLookahead(long operations, long budget)
    {
        // A swarm converges more slowly if most of its particles move before the others are scored.
        var points = Algorithm.Descriptor.IsComposite
            ? PortfolioLookahead
            : Math.Clamp(Algorithm.PopulationSize(Shape) / 2, 2 * VectorBlock.Lanes, MaxThreadLookahead);
        var isWorthIt = operations >= SharedObjective.MinOperations && budget >= MinBudgetPerLookahead * points;
        return this with { ThreadLookahead = isWorthIt ? points : 0 };
    }

    public OptimizerSetup SetupFor(ulong seed) =>
        new(Space.Box, Criteria, Seeds.Derive(seed, 0), PopulationSize: 0, PlannedEvaluations, Lookahead)
        {
            IsInnerSearch = IsInnerSearch,
        };

    public ParetoArchive? CreateFront() => Criteria.Objectives == 1 ? null : new ParetoArchive(FrontSize);

    public IOptimizer CreateOptimizer(OptimizerSetup setup)
    {
        if (Factory is not null)
        {
            return Factory(setup);
        }

        if (IsExhaustive && !setup.Criteria.IsNoisy)
        {
            return new ExhaustiveSearch(setup with { PopulationSize = VectorBlock.Lanes });
        }

        return Decomposable is null
            ? Algorithm.Create(setup)
            : new MasterOptimizer(setup, Decomposable.CreateRoles(Algorithm, setup));
    }

    public SearchState CreateState(ulong seed) => CreateState(CreateOptimizer(SetupFor(seed)));

    public SearchState CreateState(IOptimizer optimizer)
    {
        foreach (var start in Starts)
        {
            optimizer.Suggest(Space.Encode(start));
        }

        var state = new SearchState(optimizer, Space.Dimensions, CreateFront());
        ResetNoiseAndTolerances(state);
        return state;
    }

    /// <summary>The stop rule that holds, if any does.</summary>
    public StopReason? CheckStopRules(SearchState state)
    {
        var rule = Stop.Check(state, Sense, Stop.Iterations is null ? 0 : state.Iterations);
        return IsExhaustive && rule != StopReason.Target && HasTriedAllPoints(state) ? StopReason.Exhausted : rule;
    }

    /// <summary>
    /// Has a state from 0.1.0 restart from its best points if this release scores the problem differently. That release
    /// had absolute tolerances, believed single draws, and searched wide ranges linearly.
    /// </summary>
    public void Upgrade(SearchState state)
    {
        if (state.Format == SearchState.CurrentFormat)
        {
            return;
        }

        state.Format = SearchState.CurrentFormat;
        state.NeedsRestart = Criteria.IsNoisy || HasCorrectedData || Space.Box.HasWideRange || HasDefaultTolerance;
        state.NoiseDetector = CreateNoiseDetector();
    }

    /// <summary>Gives the state a new optimiser, which begins with the points that were best.</summary>
    public void Restart(SearchState state, ulong seed)
    {
        var setup = SetupFor(Seeds.Derive(seed, (ulong)state.Evaluations)) with
        {
            Criteria = Criteria with { IsNoisy = Criteria.IsNoisy || state.HasNoticedNoise },
            PlannedEvaluations =
                state.Evaluations < PlannedEvaluations ? PlannedEvaluations - state.Evaluations : PlannedEvaluations,
        };
        var optimizer = CreateOptimizer(setup);
        var untriedStarts = Starts.Skip((int)Math.Min(state.Evaluations, Starts.Count));
        var best = state.ReportedPoints.Where(point => point.Scored.Score.IsValid).Select(point => point.Scored.Point);
        foreach (var point in untriedStarts.Concat(best).Concat(Starts.Take(1)))
        {
            optimizer.Suggest(Space.Encode(point));
        }

        state.EarlierIterations = state.Iterations;
        state.Optimizer = optimizer;
        state.NeedsRestart = false;
        state.IsBestStale = true;
        state.VerificationPhase = null;
        ResetNoiseAndTolerances(state);
    }

    /// <summary>If the tolerances were tightened on the way, the first points must be judged again.</summary>
    private static bool HasTriedAllPoints(SearchState state) =>
        state.Optimizer is ExhaustiveSearch search
        && search.HasTriedAllPoints(
            repeated: state.Tolerances?.AreTighter == true ? ToleranceTightener.ObservedEvaluations : 0
        );

    private long OptimizerBytes()
    {
        if (Decomposable is not null)
        {
            return MasterSlaveAlgorithm.Descriptor.StateBytes(Algorithm, Shape)
                + Decomposable.WorkingBytes(Algorithm.MasterSlave);
        }

        var oneRun = Algorithm.StateBytes(Shape);
        return Space.Box.HasWideRange ? oneRun + RangeScalingRace.StateBytes(oneRun) : oneRun;
    }

    /// <summary>
    /// An archive collects twice its size. With constraints there is a second one, for the exact points.
    /// </summary>
    private long FrontBytes()
    {
        if (Criteria.Objectives == 1)
        {
            return 0;
        }

        var archives = (Criteria.Constraints is [] ? 1 : 2) * (Algorithm.ToIslandModel()?.Count ?? 1);
        return Shape.Bytes(2L * FrontSize * archives);
    }

    private NoiseDetector? CreateNoiseDetector() =>
        MayBeNoisy && !Criteria.IsNoisy ? new(Space.RealValueBox(), Criteria, PlannedEvaluations) : null;

    private void ResetNoiseAndTolerances(SearchState state)
    {
        // A slave's noise is averaged by its master.
        var isNoisy = (Criteria.IsNoisy && !IsInnerSearch) || state.HasNoticedNoise;

        // Where iterations are the only budget, averaging would multiply what the job costs.
        var mayAverage = Stop is not { Iterations: not null, Evaluations: null };
        state.Resampler = isNoisy ? new Resampler(SetupFor(seed: 0), mayAverage) : null;
        state.NoiseDetector = isNoisy ? null : CreateNoiseDetector();
        state.Tolerances ??= HasDefaultTolerance ? new ObservedTolerances(Criteria.Constraints) : null;
        state.ObservedFrom = state.Evaluations;
    }
}
