using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// The loop of a simulation under model predictive control, as in Du, Fan and Liu (2022): plan from the agents' state,
/// have them take the plan's first step, and go on until a stop rule holds. It keeps all that lasts between steps,
/// except the agents' own states.
/// </summary>
[GenerateSerializer, Alias("course")]
public sealed class RecedingHorizonController(AgentSimulation simulation, ulong seed)
{
    [Id(0)]
    private readonly ulong _seed = seed;

    /// <summary>The steps of the last plan that have not been taken.</summary>
    [Id(1)]
    private double[] _remainingPlan = [];

    /// <summary>The optimiser's share of the planning, against that of the local search.</summary>
    [Id(2)]
    private double _optimizerShare = 0.5;

    [Id(3)]
    private double[] _messages = [];

    /// <summary>Whether the model's own stop rule holds.</summary>
    [Id(4)]
    private bool _isOver;

    /// <summary>The sizes of the constraints, as all steps and plans so far have shown them.</summary>
    [Id(13)]
    private ObservedTolerances? _tolerances;

    [Id(5)]
    public long Steps { get; private set; }

    [Id(6)]
    public long Evaluations { get; private set; }

    /// <summary>The sum over all steps, like the violation.</summary>
    [Id(7)]
    public double Objective { get; private set; }

    [Id(8)]
    public double Violation { get; private set; }

    /// <summary>Which constraint was violated first, and when, in words.</summary>
    [Id(9)]
    public string? FirstViolation { get; private set; }

    /// <summary>The model's metrics after the last step.</summary>
    [Id(10)]
    public double[] Metrics { get; private set; } = [];

    [Id(11)]
    public DecisionSchedule Schedule { get; } = new(simulation.Decisions.Length);

    /// <summary>That of the simulation that it began with.</summary>
    [Id(12)]
    public ulong Signature { get; } = simulation.Signature;

    /// <summary>The seed of the real steps' noise. No planner is given it.</summary>
    public ulong NoiseSeed => SearchPlan.NoiseSeed(_seed);

    /// <summary>The snapshot with which the next step begins.</summary>
    /// <param name="planner">One that has finished, or null if nothing is planned.</param>
    public static SimulationSnapshot ApplyDecisions(
        SimulationRunPlan run,
        SimulationSnapshot snapshot,
        StepPlanner? planner
    )
    {
        var values = planner?.Plan ?? (run.Policy is { } policy ? run.Simulation.Decide(policy, snapshot) : []);
        var next = new SimulationSnapshot
        {
            Step = snapshot.Step + 1,
            State = [.. snapshot.State],
            Messages = snapshot.Messages,
        };
        foreach (var (decision, value) in run.Simulation.Decisions.Zip(values))
        {
            next.State[decision.StateIndex] = value;
        }

        return next;
    }

    public StopReason? CheckStop(SimulationRunPlan run)
    {
        if (_isOver)
        {
            return StopReason.Until;
        }

        if (Steps >= run.Steps)
        {
            return StopReason.Steps;
        }

        return Evaluations + run.StepCost > run.Stop.Evaluations ? StopReason.Evaluations : null;
    }

    /// <param name="state">That of all agents.</param>
    public SimulationSnapshot CreateSnapshot(double[] state) =>
        new()
        {
            Step = Steps,
            State = state,
            Messages = _messages,
        };

    /// <summary>The planner of the next step.</summary>
    public StepPlanner CreatePlanner(SimulationRunPlan run, PlanningThreads threads, SimulationSnapshot snapshot)
    {
        var seed = Seeds.Derive(Seeds.Derive(_seed, 0), (ulong)Steps);
        return new StepPlanner(run, threads, snapshot, _remainingPlan, _optimizerShare, seed);
    }

    /// <summary>Takes the snapshot after all phases of a step.</summary>
    /// <param name="decisions">As they were when the step began.</param>
    public StepEvaluation CompleteStep(
        AgentSimulation simulation,
        SimulationSnapshot snapshot,
        double[] decisions,
        StepPlanner? planner
    )
    {
        _tolerances ??= new ObservedTolerances(simulation.Constraints);
        planner?.ReportConstraintSizes(_tolerances);
        var step = simulation.EvaluateStep(snapshot, NoiseSeed, _tolerances);
        if (FindNonFiniteValue(simulation, snapshot, step) is { } what)
        {
            throw new SimulationException($"{what} has no finite value");
        }

        Steps = snapshot.Step;
        Evaluations += 1 + (planner?.Evaluations ?? 0);
        Objective += step.Objective;
        Violation += step.Violation;
        Metrics = step.Metrics;
        FirstViolation ??= step.ViolatedConstraint is { } violated ? $"in step {Steps}, {violated}" : null;
        Schedule.Add(Steps, decisions);
        _messages = snapshot.Messages;
        _isOver = step.IsOver;
        _remainingPlan = planner is null ? [] : planner.Plan[decisions.Length..];
        _optimizerShare = planner?.NextShare ?? _optimizerShare;
        return step;
    }

    /// <summary>Names the first value that is NaN or infinite, or returns null.</summary>
    private string? FindNonFiniteValue(AgentSimulation simulation, SimulationSnapshot snapshot, StepEvaluation step)
    {
        var index = Array.FindIndex(snapshot.State, value => !double.IsFinite(value));
        if (index >= 0)
        {
            var group = simulation.Groups.Last(group => group.Offset <= index);
            var (member, field) = Math.DivRem(index - group.Offset, group.Fields.Length);
            return $"'{group.Fields[field]}' of {group.Members[member]}";
        }

        if (!double.IsFinite(Objective + step.Objective))
        {
            return "the objective";
        }

        return double.IsFinite(Violation + step.Violation) ? null : "a constraint";
    }
}
