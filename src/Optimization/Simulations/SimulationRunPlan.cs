using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>Everything that defines a run of a simulation except its seed.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Horizon">How many steps each plan covers.</param>
/// <param name="Policy">The name of the model's rule that decides, or null if the steps are planned.</param>
public sealed record SimulationRunPlan(
    AgentSimulation Simulation,
    long Steps,
    int Horizon,
    string? Policy,
    AlgorithmChoice Algorithm
)
{
    /// <summary>What a problem file gives as its policy to have its steps planned.</summary>
    public const string PlanningPolicy = "optimize";

    // A step gets the paper's 80 particles for 50 iterations, or fewer if that would take too many operations.
    private const long MaxDefaultEvaluations = 4_000;
    private const long MinDefaultEvaluations = 200;
    private const long MaxDefaultOperations = 60_000_000;

    /// <summary>The most values of all steps together that are kept. Past that, steps are kept at a stride.</summary>
    private const long MaxSeriesValues = 20_000_000;

    private const long OverheadBytesPerAgent = 200;

    /// <summary>The evaluations for planning each step.</summary>
    public long Evaluations { get; init; } =
        Math.Clamp(
            MaxDefaultOperations / (Math.Max(1, Simulation.Operations) * Horizon),
            MinDefaultEvaluations,
            MaxDefaultEvaluations
        );

    public StopRules Stop { get; init; } = new();

    public bool IsPlanned => Policy is null && Simulation.Decisions is not [];

    /// <summary>The most evaluations of one step. The real step counts as one.</summary>
    public long StepCost => 1 + (IsPlanned ? Evaluations : 0);

    /// <summary>
    /// The values that are kept of a step: its objective, violation and metrics, and then the state of all agents.
    /// </summary>
    public int SeriesWidth => 2 + Simulation.Metrics.Length + Simulation.StateLength;

    /// <summary>The steps that are kept are the multiples of this.</summary>
    public long SeriesStride => 1 + ((Steps * SeriesWidth) / MaxSeriesValues);

    public long SeriesBytes => sizeof(double) * SeriesWidth * (1 + (Steps / SeriesStride));

    /// <summary>The shape of the problem that a planner solves.</summary>
    public ProblemSize Shape =>
        new(
            Math.Max(1, Simulation.Decisions.Length * Horizon),
            new RolloutAccumulator(Simulation.Constraints, Horizon).Criteria,
            Lookahead: 0
        );

    /// <summary>The most memory that the checkpoints of the controller and of all agents need.</summary>
    public long StateBytes =>
        (sizeof(double) * (Simulation.StateLength + (long)Shape.Dimensions))
        + (OverheadBytesPerAgent * Simulation.AgentCount)
        + DecisionSchedule.Bytes;

    /// <summary>The most memory that planning needs.</summary>
    public long PlanningBytes =>
        IsPlanned
            ? Algorithm.StateBytes(Shape)
                + Shape.Bytes(16 * VectorBlock.Lanes)
                + (IWorkSharing.MaxThreads * Simulation.RolloutRunnerBytes)
            : 0;
}
