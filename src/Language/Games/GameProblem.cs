using System.Diagnostics.CodeAnalysis;
using SwarmOrleans.Engine.Games;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Language.Games;

/// <summary>A problem with agents. Its model has just the outputs, and its plan minimises the regret.</summary>
internal sealed record GameProblem : Problem
{
    [SetsRequiredMembers]
    public GameProblem(Problem common, GameModel agents)
        : base(common) => Agents = agents;

    public GameModel Agents { get; }

    public Game Game => Agents.Game;

    public override long StateBytes => Game.StateBytes;

    public override long WorkingBytes => AgentBytes * Game.Seats;

    public override long CodeBytes => 8 * OperationsPerEvaluation;

    public override GameProblem WithBudget(long? evaluations)
    {
        var common = base.WithBudget(evaluations);
        return new(common, Agents with { Game = Game with { Stop = common.Plan.Stop } });
    }
}
