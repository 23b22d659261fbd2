using System.Diagnostics.CodeAnalysis;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Language.Simulations;

/// <summary>A problem that is a simulation. Its model is empty, and its plan has one step's decisions.</summary>
internal sealed record SimulationProblem : Problem
{
    [SetsRequiredMembers]
    public SimulationProblem(Problem common, Scenario scenario)
        : base(common) => Scenario = scenario;

    public Scenario Scenario { get; }

    public override long StateBytes => Scenario.StateBytes;

    public override long WorkingBytes => Scenario.PlanningBytes + (AgentBytes * Scenario.Simulation.Agents);

    public override long SeriesBytes => Scenario.SeriesBytes;

    /// <summary>One that is not planned has its policy in that place.</summary>
    public override string AlgorithmName => Scenario.IsPlanned ? base.AlgorithmName : Scenario.Policy ?? "none";

    public override SimulationProblem WithBudget(long? evaluations)
    {
        var common = base.WithBudget(evaluations);
        return new(common, Scenario with { Stop = common.Plan.Stop });
    }
}
