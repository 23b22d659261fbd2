using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Cli.Running;

/// <summary>Sees jobs to their end, a few at a time, and reports them in their order.</summary>
/// <param name="crew">For the jobs that have an evaluator.</param>
/// <param name="resumeOptions">What the user must type again to continue.</param>
internal sealed class JobRunner(IJobs jobs, IReporter reporter, Crew? crew, string resumeOptions, CancellationToken interrupted)
{
    private static readonly TimeSpan WhilePaused = TimeSpan.FromSeconds(1);

    /// <param name="outlastPauses">Whether to wait for a paused job until someone resumes it.</param>
    public async Task<ExitCode> Run(IReadOnlyList<string> ids, int parallelism, bool outlastPauses = false)
    {
        // A crew serves one job at a time, so that no more copies of its program run than were asked for.
        using var places = new SemaphoreSlim(crew is null ? parallelism : 1);
        var followed = ids
            .Select((id, i) => new FollowedJob(id, ids.Count > 1 ? $" ({i + 1} of {ids.Count})" : "") { OutlastsPauses = outlastPauses })
            .ToArray();
        var runs = Array.ConvertAll(followed, job => RunInTurn(job, places));
        var (code, unfinished) = (ExitCode.Done, new List<string>());
        foreach (var (job, run) in followed.Zip(runs))
        {
            await ProgressView.Show(job, run);
            code = code.Or(await Faults.Catch(async () => await Report(await run)));
            unfinished.AddRange(CanResume(run) ? [job.Id] : []);
        }

        if (unfinished.Count > 0)
        {
            var (which, named) = unfinished is [var only] ? ("the job is", $" {only}") : ($"{unfinished.Count:N0} jobs are", "");
            var where = jobs.RunByThemselves ? "still on the server" : "saved as of the last commit";
            var why = interrupted.IsCancellationRequested ? "interrupted; " : "";
            Terminal.Say($"{why}{which} {where}. To continue: swarm resume{named}{resumeOptions}");
        }

        return code;
    }

    private static bool CanResume(Task<JobStatus> run) => run.IsCompletedSuccessfully
        ? !run.Result.HasEnded
        : run.Exception?.InnerException is not { } fault
            || Faults.KindOf(fault) is not (Fault.NotFound or Fault.Damaged or Fault.Invalid or Fault.Unauthenticated);

    private async Task<JobStatus> RunInTurn(FollowedJob job, SemaphoreSlim places)
    {
        await places.WaitAsync(CancellationToken.None);
        try
        {
            while (true)
            {
                var status = await Follow(job);
                if (status.HasEnded || interrupted.IsCancellationRequested || (!status.IsDue && !job.OutlastsPauses))
                {
                    return status;
                }

                job.Hear(status);
                await Task.Delay(WhilePaused, CancellationToken.None);
            }
        }
        finally
        {
            places.Release();
        }
    }

    private async Task<JobStatus> Follow(FollowedJob job) => await jobs.Status(job.Id) switch
    {
        _ when interrupted.IsCancellationRequested => await jobs.Follow(job, interrupted),
        { Evaluator: not null, HasEnded: false } status when crew is not null => await crew.Serve(jobs, status, job, interrupted),
        { Evaluator: not null, HasEnded: false, State: not JobState.Running } when !jobs.RunByThemselves =>
            throw new UsageException($"job {job.Id} needs its program; run 'swarm resume {job.Id} --evaluator CMD'"),
        _ => await jobs.Follow(job, interrupted),
    };

    private async Task<ExitCode> Report(JobStatus status)
    {
        await reporter.Report(jobs, status);
        if (status.State is JobState.Failed or JobState.Cancelled)
        {
            var error = reporter.IsOnScreen ? status.Findings.Error?.Split('\n')[0] : status.Findings.Error;
            Terminal.Error(error is null ? $"job {status.Id} was cancelled" : $"job {status.Id} failed: {error}");
        }

        if (!reporter.IsOnScreen && status.Findings.Error is null && View.Of(status).Complaint is { } complaint)
        {
            Terminal.Say($"job {status.Id} {complaint}");
        }

        return ExitCodes.Of(status);
    }
}
