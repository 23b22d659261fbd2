using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>Drives a job from its last commit: advance, save, commit, and again.</summary>
internal sealed class JobRun(JobStore store, JobRecord committed, ISwarmGrain swarm, TimeProvider clock)
{
    private static readonly TimeSpan BetweenGlances = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly long _started = clock.GetTimestamp();
    private readonly TimeSpan _elapsedBefore = committed.Status.Elapsed;
    private readonly Budget _budget = committed.Status.Budget;

    public JobRecord Committed { get; private set; } = committed;

    public JobProgress Progress { get; private set; } = committed.Status.Progress;

    private TimeSpan Elapsed => _elapsedBefore + clock.GetElapsedTime(_started);

    /// <summary>Has the run commit its work and return. The job stays running, for the next run to take up.</summary>
    public void Stop() => _stop.TrySetResult();

    /// <summary>Returns true when the job has ended or the run was stopped, and false if someone else changed the job.</summary>
    public async Task<bool> Drive()
    {
        await swarm.Restore(new Assignment(Committed.Tenant, await store.ReadSpec(Committed.Spec), Committed.Status));
        var (pace, glancedAt) = (new CommitPace(Elapsed), Elapsed);
        while (true)
        {
            var slice = await Advance();
            var (now, stopping) = (Elapsed, _stop.Task.IsCompleted);
            Progress = slice.Progress with { Done = _budget.Share(slice.Progress.Evaluations, now) };
            var (outOfTime, isAhead) = (now >= _budget.Time, Progress.Evaluations > Committed.Status.Findings.Evaluations);
            if (stopping && !isAhead)
            {
                return true;
            }

            var isUrgent = slice.MustSave || outOfTime || stopping || Progress.WaitsForWorkers != Committed.Status.WaitsForWorkers;
            if (!isUrgent && !(isAhead && pace.IsDue(now, slice.Iterations)))
            {
                // A run that waits for workers has no commit at which to learn that another process has changed its job.
                if (!isAhead && now - glancedAt >= BetweenGlances)
                {
                    glancedAt = now;
                    if ((await store.TryRead())?.Stamp != Committed.Stamp)
                    {
                        return false;
                    }
                }

                continue;
            }

            var ours = await Commit(outOfTime);
            if (!ours || stopping || Committed.Status.HasEnded)
            {
                return ours;
            }

            pace.Committed(now, Elapsed, slice.Iterations);
        }
    }

    /// <summary>Ends the job for a fault that would only recur. It keeps its best point.</summary>
    public Task Fail(string error) => store.TryWrite(Committed with
    {
        Status = Committed.Status with { State = JobState.Failed, Findings = Committed.Status.Findings with { Error = error } },
    });

    private async Task<Slice> Advance()
    {
        var slice = swarm.Advance(Progress.Evaluations, _budget.Time - Elapsed);
        if (await Task.WhenAny(slice, _stop.Task) != slice)
        {
            await swarm.Hurry();
        }

        return await slice;
    }

    private async Task<bool> Commit(bool outOfTime)
    {
        using var trace = Instruments.Traces.StartActivity("commit")?.AddTag("job", Committed.Status.Id);
        var began = Elapsed;
        var checkpoint = await swarm.Save(Progress.Evaluations, Committed.Status.Findings.Evaluations, outOfTime);
        var written = await store.TryCommit(Committed, checkpoint, Elapsed, Progress.WaitsForWorkers);
        Instruments.CheckpointTime.Record((Elapsed - began).TotalSeconds);
        Committed = written ?? Committed;
        return written is not null;
    }
}
