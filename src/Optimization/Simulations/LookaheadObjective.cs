using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// Scores plans by simulating them ahead from a snapshot. All plans get the same random numbers, so luck cannot tell
/// them apart.
/// </summary>
internal sealed class LookaheadObjective(
    AgentSimulation simulation,
    IRolloutRunner rollouts,
    SimulationSnapshot snapshot,
    int steps,
    ulong seed
) : IObjectiveFunction
{
    private readonly RolloutAccumulator _totals = new(simulation.Constraints, steps);

    public BlockScores Evaluate(CandidateBatch batch, long firstEvaluation, VectorBlock outputs)
    {
        _totals.Begin(outputs);
        rollouts.Run(snapshot, seed, batch, _totals);
        return _totals.End(simulation.Sense!.Value);
    }
}
