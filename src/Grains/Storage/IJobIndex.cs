using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// The index of a store's jobs, which is used to list them, to schedule them and to count quota usage. A job's own
/// record is authoritative. The index entry becomes queued before the record does, and otherwise changes after it. So a
/// crash between the two writes leaves an entry that looks runnable; the job is then started, and corrects the entry.
/// </summary>
public interface IJobIndex
{
    /// <summary>Enters a job that is about to be queued, or throws if that would exceed a quota.</summary>
    Task Admit(JobIndexEntry job);

    /// <summary>
    /// Records a commit unless a later one is recorded already, and deletes the checkpoints before it.
    /// </summary>
    Task Update(JobIndexEntry job);

    /// <summary>
    /// Removes the entry of a job that was admitted but never stored, unless the entry has a later revision by now.
    /// </summary>
    Task RemoveEntry(string job, long revision);

    /// <summary>Removes the entry and the records of all the job's grains, in one transaction.</summary>
    Task DeleteJob(string job);

    /// <summary>
    /// Deletes one job that ended longer ago than its tenant keeps jobs, and returns it. Null if there is none.
    /// </summary>
    Task<string?> DeleteOneExpiredJob();

    Task<string?> FindOldestQueued(string tenant);

    /// <summary>Null if there is no such job, or the tenant may not see it.</summary>
    Task<long?> GetRevision(string tenant, string job);

    Task<List<(long Position, string Job)>> List(string tenant, JobState? state, long after, long count);

    /// <inheritdoc cref="IJobQueryGrain.ListRecentJobs"/>
    Task<List<(long Position, string Job)>> ListRecent(
        string tenant,
        JobState? state,
        string[] words,
        long before,
        long count
    );

    /// <summary>
    /// Lists the tenant's running jobs, and as many of its oldest queued jobs as the quota has room for, from one
    /// consistent snapshot.
    /// </summary>
    Task<List<(string Job, bool IsRunning)>> ListRunnable(string tenant, long quota);
}
