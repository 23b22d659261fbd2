using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Runs;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>
/// Holds the state of one agent of a simulation, and acts on request of the job's solver grain. Each call states how
/// often the agent should have acted so far, and fails if that is wrong. A repeated call gets the same reply.
/// </summary>
[Alias("actor-grain"), SameProtocol]
internal interface ISimulationAgentGrain : IGrainWithStringKey
{
    /// <summary>Returns to the job's last commit.</summary>
    /// <param name="agent">The agent's index among all agents of the simulation.</param>
    [Alias("restore"), ResponseTimeout(ISolverGrain.RestoreTimeout)]
    Task<SimulationAgentState> Restore(CompactJobAssignment job, int agent);

    /// <summary>Acts in one phase of a step, in memory.</summary>
    [Alias("act"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<AgentPhaseOutput> Act(long actionCount, AgentPhaseInput input);

    /// <param name="jobEvaluations">
    /// The job's total number of evaluations, under which the checkpoint is stored.
    /// </param>
    [Alias("save"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task Save(long actionCount, long jobEvaluations);

    [Alias("release")]
    Task Release();
}
