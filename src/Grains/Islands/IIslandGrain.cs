using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Grains.Islands;

/// <summary>
/// Holds the search of one island. Each call names the island's count of evaluations as the caller believes it to be,
/// and the island refuses the call if it has another.
/// </summary>
[Alias("island-grain"), SameProtocol]
internal interface IIslandGrain : IGrainWithStringKey
{
    /// <summary>Returns to the job's last commit, and drops any later work.</summary>
    /// <param name="island">Counted from 0.</param>
    [Alias("restore"), ResponseTimeout(ISolverGrain.RestoreTimeout)]
    Task<TimedIslandReport> Restore(JobAssignment job, int island);

    /// <summary>
    /// Takes in the migrants, and searches in memory until its count has reached the end of the step, or it stops.
    /// </summary>
    [Alias("sail"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<TimedIslandReport> SearchUntil(
        long evaluations,
        long endOfStep,
        double[][] migrants,
        CancellationToken cancellationToken
    );

    /// <summary>
    /// Carries out the verification phase of its search, for a stop rule that holds for the whole job.
    /// </summary>
    [Alias("finish"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<TimedIslandReport> Finish(
        long evaluations,
        StopReason reason,
        long maxEvaluations,
        CancellationToken cancellationToken
    );

    /// <param name="jobEvaluations">The count of the whole job, under which the checkpoint is stored.</param>
    [Alias("save"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task Save(long evaluations, long jobEvaluations);

    [Alias("release")]
    Task Release();
}
