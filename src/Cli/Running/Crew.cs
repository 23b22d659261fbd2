using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Programs;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Messages;

namespace SwarmOrleans.Cli.Running;

/// <summary>The user's command, and how it is to be run.</summary>
/// <param name="OneShot">Whether each point gets a process of its own.</param>
internal sealed record Crew(string Command, int Workers, bool OneShot)
{
    private const int MostWarnings = 3;

    /// <summary>Follows a job as <see cref="IJobs.Follow"/> does, and evaluates its points meanwhile.</summary>
    public async Task<JobStatus> Serve(IJobs jobs, JobStatus job, FollowedJob followed, CancellationToken interrupted)
    {
        if (Workers > 2 * job.Evaluator!.Parallelism)
        {
            Terminal.Warn($"job {job.Id} has work for about {job.Evaluator.Parallelism} workers; raise 'parallelism' under 'evaluator'");
        }

        await using var programs = new ProgramPool(Command, OneShot, job.Evaluator);
        using var stopWorking = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        using var stopFollowing = new CancellationTokenSource();
        var worker = new Worker(jobs.Work, job.ToMessage(), programs.Attempt, Workers) { OnFailure = WarnOfTheFirstFew() };
        var (working, following) = (worker.Run(stopWorking.Token), jobs.Follow(followed, stopFollowing.Token));

        // The workers hand in what they have finished before the job is put aside.
        await Task.WhenAny(working, following);
        await stopWorking.CancelAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!working.IsCompletedSuccessfully)
        {
            await stopFollowing.CancelAsync();
        }

        var status = await following;
        await (working.IsFaulted && !status.HasEnded ? working : Task.CompletedTask);
        return status;
    }

    private static Action<string> WarnOfTheFirstFew()
    {
        HashSet<string> shown = [];
        return failure =>
        {
            lock (shown)
            {
                if (shown.Count < MostWarnings && shown.Add(failure.Split('\n')[0]))
                {
                    Terminal.Warn($"the evaluator failed on a point: {failure}");
                }
            }
        };
    }
}
