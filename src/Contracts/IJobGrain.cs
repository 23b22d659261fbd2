namespace SwarmOrleans.Contracts;

/// <summary>One job, keyed by its id. Any call may throw a <see cref="JobException"/>.</summary>
[Alias("job-grain")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Stores the job as queued.</summary>
    [Alias("create")]
    Task Create(JobSpec spec, long seed);

    /// <summary>Sets the job running from its last commit, unless it has ended. False if another process runs it.</summary>
    [Alias("start")]
    Task<bool> Start();

    /// <summary>Waits for the run to end, and returns null; or, if it still goes on after this long, how far it is.</summary>
    [Alias("watch"), Orleans.Concurrency.AlwaysInterleave]
    Task<JobProgress?> Watch(TimeSpan patience);

    /// <summary>Commits the work so far and stops.</summary>
    [Alias("pause")]
    Task Pause();

    /// <summary>The job as last committed.</summary>
    [Alias("status")]
    Task<JobStatus> Status();

    [Alias("history")]
    Task<HistoryRow[]> History();

    /// <summary>Removes all that is stored of the job. False if it is running.</summary>
    [Alias("delete")]
    Task<bool> Delete();
}
