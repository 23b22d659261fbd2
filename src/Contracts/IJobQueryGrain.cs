namespace SwarmOrleans.Contracts;

/// <summary>
/// Answers read-only queries from the store, on any silo, so that no query waits for a job grain that is busy or lost.
/// A tenant sees only its own jobs, and <see cref="Tenant.Operator"/> sees all.
/// </summary>
[Alias("catalog-grain")]
public interface IJobQueryGrain : IGrainWithIntegerKey
{
    /// <summary>A small query that takes longer than this was sent to a silo that hangs.</summary>
    internal const string QueryTimeout = "00:00:03";

    /// <summary>Returns the tenant whose API key has this hash, or null.</summary>
    [Alias("identify"), ResponseTimeout(QueryTimeout)]
    Task<Tenant?> FindTenant(string keyHash);

    /// <summary>
    /// Returns the job's revision. This is a cheap way to check that the tenant owns the job and whether it has
    /// changed.
    /// </summary>
    [Alias("revision"), ResponseTimeout(QueryTimeout)]
    Task<long> GetRevision(string tenant, string jobId);

    /// <summary>Returns the job as it was last committed.</summary>
    [Alias("status"), ResponseTimeout(QueryTimeout)]
    Task<JobStatus> GetStatus(string tenant, string jobId);

    [Alias("history")]
    Task<HistoryRow[]> GetHistory(string tenant, string jobId);

    /// <summary>
    /// Lists the points that workers have evaluated, in the order of the search. A page is shorter if the points are
    /// large.
    /// </summary>
    /// <param name="after">0, or the number of the last point on the previous page.</param>
    /// <returns>An empty array after the last page.</returns>
    [Alias("evaluations")]
    Task<EvaluatedPoint[]> ListEvaluations(string tenant, string jobId, long after, int size);

    /// <summary>Returns one page of a simulation's time series, oldest step first.</summary>
    /// <param name="kind">The kind of agent, or "" for the objective and the metrics.</param>
    /// <param name="page">0, or the <see cref="TimeSeriesPage.Next"/> of the page before.</param>
    [Alias("series")]
    Task<TimeSeriesPage> GetSeriesPage(string tenant, string jobId, string kind, long page);

    /// <summary>Lists jobs, oldest first. A page is shorter if the jobs' solutions are large.</summary>
    /// <param name="after">0, or the <see cref="JobListPage.Next"/> of the page before.</param>
    [Alias("list")]
    Task<JobListPage> ListJobs(string tenant, JobState? state, long after, int size);

    /// <summary>Lists jobs, newest first.</summary>
    /// <param name="words">Each word must occur in a job's name, algorithm or id, ignoring case.</param>
    /// <param name="before">
    /// Null, or the <see cref="JobListItem.Position"/> of the last job on the previous page.
    /// </param>
    [Alias("recent")]
    Task<JobListItem[]> ListRecentJobs(string tenant, JobState? state, string[] words, long? before, int size);

    [Alias("dossier")]
    Task<JobDetails> GetDetails(string tenant, string jobId);

    [Alias("spec")]
    Task<JobSpec> GetSpec(string tenant, string jobId);

    [Alias("validate")]
    Task<ProblemSummary> Validate(string tenant, JobSpec spec);
}
