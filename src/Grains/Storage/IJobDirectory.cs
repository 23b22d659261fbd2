using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// The index of a store's jobs, by which they are listed, dispatched and charged. A job's own record is the truth. Its
/// entry turns to queued before the record does and follows it otherwise, so after a crash between the two the entry is
/// due, the job is woken, and the job corrects it.
/// </summary>
internal interface IJobDirectory
{
    /// <summary>Enters a job that is about to be queued, or refuses it for a quota.</summary>
    Task Admit(JobEntry job);

    /// <summary>Notes a commit unless a later one is noted, and drops the checkpoints before it.</summary>
    Task Update(JobEntry job);

    /// <summary>Removes the entry of a job that was admitted and never stored, unless it has gone past that revision.</summary>
    Task Withdraw(string job, long revision);

    /// <summary>Removes the entry and the records of all the job's grains, at one stroke.</summary>
    Task Erase(string job);

    /// <summary>Null if there is no such job, or the tenant may not see it.</summary>
    Task<long?> Revision(string tenant, string job);

    Task<List<(long Position, string Job)>> List(string tenant, JobState? state, long after, long count);

    /// <inheritdoc cref="ICatalogGrain.Recent"/>
    Task<List<(long Position, string Job)>> Recent(string tenant, JobState? state, string[] words, long before, long count);

    /// <summary>The tenant's running jobs, and as many of its oldest queued ones as make up the quota, at one moment.</summary>
    Task<List<(string Job, bool IsRunning)>> Due(string tenant, long quota);
}

/// <param name="Bytes">The most that the job may come to store.</param>
internal sealed record JobEntry(string Tenant, JobStatus Status, long Bytes);

internal interface ITenantDirectory
{
    Task<Tenant?> WithKey(string keyHash);

    Task<Tenant> Named(string name);

    /// <summary>Those with jobs that are queued or running.</summary>
    Task<List<Tenant>> Busy();
}

/// <summary>Keeps processes that share a store, but no cluster, from running one job at once.</summary>
internal interface IJobClaims
{
    /// <summary>The right to run a job, until it is disposed or its process dies. Null if another holds it.</summary>
    Task<IAsyncDisposable?> TryClaim(string job);

    Task<bool> IsClaimed(string job);
}
