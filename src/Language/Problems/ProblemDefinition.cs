using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.ParallelIslands;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Language.Problems;

/// <summary>
/// A problem file that has been read and checked, ready to run. This type describes a search; games and simulations
/// derive from it.
/// </summary>
public record ProblemDefinition
{
    /// <summary>Roughly the memory that the grain of one player or agent takes.</summary>
    protected const long AgentBytes = 16 << 10;

    /// <summary>Bytes of code per operation where a problem is compiled term by term, or player by player.</summary>
    protected const long CodeBytesPerSplitOperation = 8;

    public required string Name { get; init; }

    public required IReadOnlyList<Variable> Variables { get; init; }

    /// <summary>The name of each entry under <c>data</c>, with a description of its shape.</summary>
    public required IReadOnlyList<(string Name, string Description)> Data { get; init; }

    public required ProblemFormulas Formulas { get; init; }

    /// <summary>Null if formulas alone score a point.</summary>
    public required EvaluatorSettings? Evaluator { get; init; }

    /// <summary>Null unless the file names a ready-made search model.</summary>
    public IProblemModelInstance? SearchModel { get; init; }

    public required SearchPlan Plan { get; init; }

    /// <summary>The reference point of the hypervolume, as costs. If null, it is derived from the front.</summary>
    public double[]? HypervolumeReference { get; init; }

    public required long? Seed { get; init; }

    public required bool CheckpointEveryStep { get; init; }

    public required long OperationsPerEvaluation { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The warnings that say how ambiguous input was interpreted. They affect every result.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>
    /// Null unless the problem has islands that run in parallel. With an evaluator, islands take turns instead.
    /// </summary>
    public ParallelIslandCoordinator? ParallelIslands =>
        Evaluator is null && Plan.Algorithm.ToIslandModel() is { } islands ? new(Plan, islands) : null;

    /// <summary>An upper bound on the size of the job's saved state.</summary>
    public virtual long StateBytes => Plan.StateBytes;

    /// <summary>The memory that the job needs besides its state, and never saves.</summary>
    public virtual long WorkingBytes => Plan.SharedBatchBytes;

    /// <summary>An upper bound on the time series that the job stores besides its history.</summary>
    public virtual long SeriesBytes => 0;

    /// <summary>A generous estimate of the size of the compiled code and its precomputed terms.</summary>
    public virtual long CodeBytes =>
        (Plan.Decomposable is null ? 1 : CodeBytesPerSplitOperation) * OperationsPerEvaluation;

    /// <summary>The algorithm's name as results show it.</summary>
    public virtual string AlgorithmName => Plan.Algorithm.Name;

    public virtual ProblemDefinition WithBudget(long? evaluations)
    {
        var stop = Plan.Stop with { Evaluations = evaluations };
        return this with { Plan = Plan with { Stop = stop } };
    }

    public FormulaObjective CreateObjective(long seed) => new(Formulas, Plan.Senses, SearchPlan.NoiseSeed((ulong)seed));

    /// <summary>An objective that idle threads help with, or null if its evaluations are too cheap for that.</summary>
    public SharedObjective? CreateSharedObjective(long seed, IWorkSharing sharing) =>
        Plan.ThreadLookahead > 0 ? new(new PerThread<IObjectiveFunction>(_ => CreateObjective(seed)), sharing) : null;

    /// <param name="saved">The state in which an earlier search with this seed left off.</param>
    public SearchRunner BeginSearch(long seed, SearchState? saved = null, IObjectiveFunction? objective = null) =>
        new(Plan, objective ?? CreateObjective(seed), saved ?? Plan.CreateState((ulong)seed), restartSeed: (ulong)seed);

    /// <summary>Reproduces one evaluation of a search, noise included, so that its formulas can be examined.</summary>
    /// <param name="number">How many evaluations came before that one.</param>
    public PointInspector Inspect(double[] point, double[]? outputs, long seed, long number) =>
        new(Formulas, new TermInterpreter(point, SearchPlan.NoiseSeed((ulong)seed), number, outputs));
}
