using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Optimization.MasterSlave;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>
/// A slave of a master-slave search. It keeps its own share of the groups between phases, and saves it at each commit.
/// </summary>
[Alias("slave-grain"), SameProtocol]
internal interface ISlaveGrain : IGrainWithStringKey
{
    /// <summary>Loads the job's problem, and returns to the job's last commit.</summary>
    /// <param name="shareVersion">The version of its share at that commit. Null if it kept no share.</param>
    [Alias("restore"), ResponseTimeout(ISolverGrain.RestoreTimeout)]
    Task Restore(JobAssignment job, int number, ulong? shareVersion);

    /// <summary>
    /// Runs a task. Neither the task nor the result holds its point, which the patch beside it gives.
    /// </summary>
    /// <param name="start">The task's point, as a patch of the last task's.</param>
    /// <returns>The result, and its point as a patch of the task's.</returns>
    [Alias("run"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task<(SlaveResult Result, PointPatch End)> Run(
        SlaveTask task,
        PointPatch start,
        CancellationToken cancellationToken
    );

    /// <summary>Stores this version of its share as the checkpoint at the job's number of evaluations.</summary>
    [Alias("save"), ResponseTimeout(ISolverGrain.CallTimeout)]
    Task Save(ulong shareVersion, long jobEvaluations);

    [Alias("release")]
    Task Release();
}
