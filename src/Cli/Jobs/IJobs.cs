using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Cli.Jobs;

/// <summary>The jobs that a command works on, wherever they live.</summary>
internal interface IJobs : IAsyncDisposable
{
    /// <summary>Whether jobs go on without this process.</summary>
    bool RunByThemselves { get; }

    IWorkSource Work { get; }

    IArchive Archive { get; }

    Task<JobStatus> Create(JobSpec spec, long? seed, string? requestId = null);

    /// <summary>The ids that start so; at least two, if there are several.</summary>
    Task<IReadOnlyList<string>> Find(string start);

    Task<JobStatus> Status(string id);

    /// <summary>Oldest first.</summary>
    IAsyncEnumerable<JobStatus> List(JobState? state);

    /// <summary>The jobs that a bare resume is to continue.</summary>
    IAsyncEnumerable<JobStatus> Unfinished();

    Task<JobStatus> Pause(string id);

    Task<JobStatus> Resume(string id);

    Task<JobStatus> Cancel(string id);

    Task<JobStatus> Extend(string id, Budget budget);

    Task Delete(string id);

    /// <summary>Keeps the job's news up to date until it is paused or has ended, and runs it if nothing else will.</summary>
    /// <param name="interrupted">Makes it return early, with the job saved.</param>
    Task<JobStatus> Follow(FollowedJob job, CancellationToken interrupted);
}
