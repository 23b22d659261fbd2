using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>The threads that plan the steps of one run of a simulation, each with its own copy of the agents.</summary>
/// <param name="sharing">Null if one thread does all the planning.</param>
public sealed class PlanningThreads(AgentSimulation simulation, IWorkSharing? sharing = null)
{
    /// <summary>A plan that is simulated by itself is worth a thread from this many operations on.</summary>
    private const long MinOperationsPerThread = 500;

    private readonly PerThread<IRolloutRunner> _rolloutRunners = new(_ => simulation.CreateRolloutRunner());

    /// <summary>The objective of one search, which scores plans of so many steps from the snapshot on.</summary>
    internal IObjectiveFunction CreateObjective(SimulationSnapshot snapshot, int steps, ulong seed)
    {
        var objectives = new PerThread<IObjectiveFunction>(thread => new LookaheadObjective(
            simulation,
            _rolloutRunners[thread],
            snapshot,
            steps,
            seed
        ));
        return sharing is not null && simulation.Operations * steps >= MinOperationsPerThread
            ? new SharedObjective(objectives, sharing) { SplitsBatches = !simulation.IsVectorized }
            : objectives[0];
    }
}
