using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Running;

/// <summary>Runs jobs to their end, a few at a time, and reports them in their order.</summary>
/// <param name="resumeCommand">What the user must type to continue.</param>
internal sealed class JobRunner(Reporter reporter, string resumeCommand, CancellationToken interrupted)
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    public async Task<ExitCode> Run(IReadOnlyList<IJobGrain> jobs, int parallelism)
    {
        using var places = new SemaphoreSlim(parallelism);
        var followed = jobs.Select((job, i) => new FollowedJob(job, jobs.Count > 1 ? $" ({i + 1} of {jobs.Count})" : "")).ToArray();
        var runs = Array.ConvertAll(followed, job => RunInTurn(job, places));

        var (code, unfinished) = (ExitCode.Done, 0);
        foreach (var (job, run) in followed.Zip(runs))
        {
            await ProgressView.Show(job, run);
            code = code.Or(await Faults.Catch(() => Report(job.Grain, run)));
            unfinished += CanResume(run) ? 1 : 0;
        }

        if (unfinished > 0)
        {
            var saved = unfinished == 1
                ? "the job is saved as of its last commit"
                : $"{unfinished:N0} jobs are saved as of their last commits";
            Terminal.Say($"{(interrupted.IsCancellationRequested ? "interrupted; " : "")}{saved}. To continue: {resumeCommand}");
        }

        return code;
    }

    private static bool CanResume(Task<JobStatus> run) => run.IsCompletedSuccessfully
        ? !run.Result.HasEnded
        : run.Exception?.InnerException is not (JobNotFoundException or StoreDamagedException);

    private async Task<JobStatus> RunInTurn(FollowedJob job, SemaphoreSlim places)
    {
        await places.WaitAsync(CancellationToken.None);
        try
        {
            // Another process may have resumed a job that was waiting here. It is then followed, and taken over if that one dies.
            while (!interrupted.IsCancellationRequested && !await job.Grain.Start())
            {
                job.IsElsewhere = true;
                await Task.Delay(Glance, CancellationToken.None);
            }

            job.IsElsewhere = false;
            while (!interrupted.IsCancellationRequested && await job.Grain.Watch(Glance) is { } progress)
            {
                job.Progress = progress;
            }

            await job.Grain.Pause();
            return await job.Grain.Status();
        }
        finally
        {
            places.Release();
        }
    }

    private async Task<ExitCode> Report(IJobGrain job, Task<JobStatus> run)
    {
        var status = await run;
        await reporter.Report(job, status);
        if (status.Findings.Error is { } error)
        {
            Terminal.Error($"job {status.Id} failed: {error}");
        }

        return ExitCodes.Of(status);
    }
}
