using Orleans.Concurrency;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Runs;

/// <summary>
/// Runs a job's search, game or simulation in slices, on request of the job grain. Each call states the number of
/// evaluations that the solver should be at, and fails if that is wrong.
/// </summary>
[Alias("swarm-grain"), SameProtocol]
internal interface ISolverGrain : IGrainWithStringKey
{
    /// <summary>
    /// Moves the grain to the given silo, if it is elsewhere. It must then be restored. This is a run's first call, so
    /// it has a short timeout; see <see cref="RestoreTimeout"/>.
    /// </summary>
    [Alias("move-to"), ResponseTimeout("00:00:02")]
    Task MoveTo(SiloAddress silo);

    /// <summary>
    /// Effectively no timeout, because work may wait long for a thread on a busy silo. A call to a lost silo fails
    /// sooner by itself. The value must stay under 2³¹ ms, or 24 days: with more, a call to another silo never arrives.
    /// </summary>
    const string CallTimeout = "20.00:00:00";

    /// <summary>
    /// For the first call to an island, slave, player or agent. A silo that has not yet heard of another's death may
    /// forward such a call to it, and then only a timeout ends the wait.
    /// </summary>
    const string RestoreTimeout = "00:05:00";

    /// <summary>Returns to the job's last commit, and drops any later work.</summary>
    [Alias("restore"), ResponseTimeout(CallTimeout)]
    Task Restore(JobAssignment job);

    /// <summary>Works in memory for one short slice, or waits a while for workers.</summary>
    /// <param name="timeLeft">What remains of the job's time, if that is limited.</param>
    [Alias("advance"), ResponseTimeout(CallTimeout)]
    Task<TimeSliceOutcome> Advance(long evaluations, TimeSpan? timeLeft);

    /// <summary>
    /// Makes every <see cref="Advance"/> return without waiting for a thread, until the next <see cref="Restore"/>.
    /// </summary>
    [Alias("hurry"), AlwaysInterleave]
    Task Interrupt();

    /// <summary>Stores the state as a checkpoint.</summary>
    /// <param name="committed">
    /// The number of evaluations at the job's last commit. The job has the history up to there.
    /// </param>
    /// <param name="outOfTime">Whether the job's time is up, which ends the search here.</param>
    [Alias("save"), ResponseTimeout(CallTimeout)]
    Task<CheckpointedProgress> Save(long evaluations, long committed, bool outOfTime);

    /// <summary>Frees the search's memory.</summary>
    [Alias("release")]
    Task Release();
}
