using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// An agent-based model, in which groups of agents act in phases, step after step. A real step asks each agent by
/// itself, so that it can live on any silo. A planner simulates all of them with an <see cref="IRolloutRunner"/>. Both
/// run the same code.
/// </summary>
/// <param name="start">The initial state of all agents.</param>
public abstract class AgentSimulation(AgentGroup[] groups, DecisionVariable[] decisions, double[] start)
{
    public const int MaxAgents = 20_000;

    /// <summary>What one action in C# is taken to cost, in the operations of a formula.</summary>
    private const long OperationsPerAction = 40;

    public AgentGroup[] Groups => groups;

    /// <summary>The decisions of one step.</summary>
    public DecisionVariable[] Decisions => decisions;

    public int AgentCount { get; } = groups.Sum(group => group.Members.Length);

    /// <summary>The number of values in the states of all agents.</summary>
    public int StateLength => start.Length;

    /// <summary>The group that acts in each phase.</summary>
    public AgentGroup[] Phases { get; protected init; } = [];

    /// <summary>Null if it has no objective.</summary>
    public ObjectiveSense? Sense { get; protected init; }

    /// <summary>The constraints of one step.</summary>
    public ConstraintSpec[] Constraints { get; protected init; } = [];

    public string[] Metrics { get; protected init; } = [];

    /// <summary>The names of the rules that can decide in place of a planner.</summary>
    public string[] Policies { get; protected init; } = [];

    /// <summary>Whether its formulas draw random numbers.</summary>
    public bool IsStochastic { get; init; }

    /// <summary>Whether it can end before its last step.</summary>
    public bool HasEnd { get; protected init; }

    /// <summary>Whether its end is to be reached as soon as possible.</summary>
    public bool IsEndAGoal { get; protected init; }

    /// <summary>Whether it simulates the plans of a batch all at once, in the lanes of vectors.</summary>
    public bool IsVectorized { get; protected init; }

    /// <summary>About what one step of one plan costs, in the operations of a formula.</summary>
    public virtual long Operations => OperationsPerAction * Phases.Sum(group => (long)group.Members.Length);

    /// <summary>About the memory of one <see cref="IRolloutRunner"/>.</summary>
    public virtual long RolloutRunnerBytes => 2L * VectorBlock.Lanes * sizeof(double) * StateLength;

    /// <summary>What such a step costs at worst.</summary>
    public virtual long MaxOperations => Operations;

    /// <summary>
    /// A hash that changes if saved states would mean something else, as after a change to a plug-in.
    /// </summary>
    public ulong Signature =>
        groups
            .SelectMany(group => group.Fields.Prepend($"{group.Name} {group.Members.Length}"))
            .Concat(Phases.Select(group => group.Name))
            .Concat(decisions.Select(decision => $"{decision.StateIndex}"))
            .Concat(Metrics)
            .Aggregate(0UL, Seeds.Derive);

    /// <summary>The state of all agents before the first step, with each decision at an allowed value.</summary>
    public double[] Start => field ??= CreateInitialSnapshot().State;

    public SimulationSnapshot CreateInitialSnapshot()
    {
        var snapshot = new SimulationSnapshot { State = [.. start] };
        foreach (var decision in decisions)
        {
            snapshot.State[decision.StateIndex] = decision.Nearest(start[decision.StateIndex]);
        }

        return snapshot;
    }

    /// <summary>The decisions of the next step, by one of its policies.</summary>
    public virtual double[] Decide(string policy, SimulationSnapshot snapshot) => throw new NotSupportedException();

    /// <summary>What each agent of the phase must be told, apart from its decisions.</summary>
    /// <param name="seed">Of any noise.</param>
    public abstract double[][] GetAgentInputs(int phase, SimulationSnapshot snapshot, ulong seed);

    /// <summary>Has one agent act on its own state, and returns the messages that it sends.</summary>
    public abstract double[] Act(int phase, int member, long step, ulong seed, double[] state, double[] inputs);

    /// <summary>Takes the messages that the agents of the phase have sent.</summary>
    public virtual void Deliver(int phase, SimulationSnapshot snapshot, double[][] sent) { }

    /// <summary>Scores the step that has led to the snapshot.</summary>
    /// <param name="tolerances">Observes the step's residuals before they are judged by it.</param>
    public abstract StepEvaluation EvaluateStep(SimulationSnapshot snapshot, ulong seed, ObservedTolerances tolerances);

    public abstract IRolloutRunner CreateRolloutRunner();

    protected static double ExtraViolation(ObservedTolerances tolerances, int constraint, double residual)
    {
        // A state changes little from step to step, so small residuals do not show that a constant term is an offset.
        if (tolerances.Constraints[constraint].Kind == ToleranceSource.FromValues)
        {
            tolerances.Observe(constraint, residual);
        }

        return tolerances.ExtraViolation(constraint, residual);
    }
}
