using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Running;

/// <summary>Sees jobs to their end, a few at a time, and reports them in their order.</summary>
/// <param name="resumeCommand">What the user must type to continue.</param>
internal sealed class JobRunner(IJobs jobs, Reporter reporter, string resumeCommand, CancellationToken interrupted)
{
    private static readonly TimeSpan WhilePaused = TimeSpan.FromSeconds(1);

    /// <param name="outlastPauses">Whether to wait for a paused job until someone resumes it.</param>
    public async Task<ExitCode> Run(IReadOnlyList<string> ids, int parallelism, bool outlastPauses = false)
    {
        using var places = new SemaphoreSlim(parallelism);
        var followed = ids
            .Select((id, i) => new FollowedJob(id, ids.Count > 1 ? $" ({i + 1} of {ids.Count})" : "") { OutlastsPauses = outlastPauses })
            .ToArray();
        var runs = Array.ConvertAll(followed, job => RunInTurn(job, places));
        var (code, unfinished) = (ExitCode.Done, 0);
        foreach (var (job, run) in followed.Zip(runs))
        {
            await ProgressView.Show(job, run);
            code = code.Or(await Faults.Catch(async () => await Report(await run)));
            unfinished += CanResume(run) ? 1 : 0;
        }

        if (unfinished > 0)
        {
            var which = unfinished == 1 ? "the job is" : $"{unfinished:N0} jobs are";
            var where = jobs.RunByThemselves ? "still on the server" : "saved as of the last commit";
            Terminal.Say($"{(interrupted.IsCancellationRequested ? "interrupted; " : "")}{which} {where}. To continue: {resumeCommand}");
        }

        return code;
    }

    private static bool CanResume(Task<JobStatus> run) => run.IsCompletedSuccessfully
        ? !run.Result.HasEnded
        : run.Exception?.InnerException is not { } fault || Faults.KindOf(fault) is not (Fault.NotFound or Fault.Damaged);

    private async Task<JobStatus> RunInTurn(FollowedJob job, SemaphoreSlim places)
    {
        await places.WaitAsync(CancellationToken.None);
        try
        {
            while (true)
            {
                var status = await jobs.Follow(job, interrupted);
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

    private async Task<ExitCode> Report(JobStatus status)
    {
        await reporter.Report(jobs, status);
        if (status.State is JobState.Failed or JobState.Cancelled)
        {
            Terminal.Error(status.Findings.Error is { } error ? $"job {status.Id} failed: {error}" : $"job {status.Id} was cancelled");
        }

        return ExitCodes.Of(status);
    }
}
