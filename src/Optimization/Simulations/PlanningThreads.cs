using SwarmOrleans.Optimization.Concurrency;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>The threads that plan the steps of one run of a simulation, each with its own copy of the agents.</summary>
/// <param name="sharing">Null if one thread does all the planning.</param>
public sealed class PlanningThreads(AgentSimulation simulation, IWorkSharing? sharing = null)
{
    public IWorkSharing? Sharing => sharing;

    public PerThread<IRolloutRunner> RolloutRunners { get; } = new(_ => simulation.CreateRolloutRunner());
}
