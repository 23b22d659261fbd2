using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Optimization.Games;

namespace SwarmOrleans.Grains.Games;

/// <summary>
/// Computes the turns of one player of a game, on request of the job's solver grain. Each call states how many turns
/// the player should have begun so far, and fails if that is wrong. A repeated call gets the same reply.
/// </summary>
[Alias("agent-grain"), SameProtocol]
internal interface IPlayerGrain : IGrainWithStringKey
{
    /// <summary>Returns to the job's last commit, and returns how many turns the player had taken then.</summary>
    [Alias("restore"), ResponseTimeout(ISolverGrain.RestoreTimeout)]
    Task<long> Restore(CompactJobAssignment job, int playerIndex);

    /// <summary>Works on the request in memory until it is done or needs the user's evaluator.</summary>
    [Alias("begin"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<PlayerTurnProgress> BeginTurn(long turns, PlayerRequest request, CancellationToken cancellationToken);

    /// <summary>
    /// Continues the turn with the evaluator's outputs for the points that it last asked for. The outputs are null
    /// where the evaluator failed.
    /// </summary>
    [Alias("feed"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<PlayerTurnProgress> ContinueTurn(long turns, long progressNumber, double[]?[] outputs);

    /// <param name="jobEvaluations">
    /// The job's total number of evaluations, under which the checkpoint is stored.
    /// </param>
    [Alias("save"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task Save(long turns, long jobEvaluations);

    [Alias("release")]
    Task Release();
}
