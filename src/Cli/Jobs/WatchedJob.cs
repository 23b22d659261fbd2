using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Jobs;

/// <summary>
/// The latest progress of a job that a command is following. The backend writes it, and the progress display reads it.
/// </summary>
/// <param name="position">The job's position among the command's jobs, such as " (2 of 5)".</param>
internal sealed class WatchedJob(string id, string position)
{
    public string Id => id;

    public string Title { get; } = $"job {id}{position}";

    /// <summary>Whether to go on waiting while the job is paused.</summary>
    public bool WaitsWhilePaused { get; init; }

    public JobProgress? Progress { get; private set; }

    /// <summary>Null while the job runs in this process.</summary>
    public JobStatus? LastStatus { get; private set; }

    /// <summary>Whether the job is spending none of its budget at present.</summary>
    public bool IsWaiting => LastStatus is { State: not JobState.Running } || Progress is { IsWaitingForWorkers: true };

    public string StatusText =>
        Progress switch
        {
            _ when LastStatus is { State: JobState.Queued } => "queued",
            _ when LastStatus is { State: JobState.Paused } => "paused, until 'swarm resume' names it",
            { IsWaitingForWorkers: true } progress => $"waiting for workers at {progress.Evaluations:N0} evaluations",
            { Summary: { } summary } progress => $"{progress.Evaluations:N0} evaluations, {summary}",
            { Evaluations: > 0 } progress => $"{progress.Evaluations:N0} evaluations",
            _ => "starting",
        };

    public void Update(JobProgress progress)
    {
        Progress = progress;
        LastStatus = null;
    }

    public void Update(JobStatus status)
    {
        Progress = status.Progress;
        LastStatus = status;
    }
}
