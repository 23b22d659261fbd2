using Orleans.Runtime.Placement;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Diagnostics;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>
/// Runs a job from its last commit, by repeatedly having the solver grain advance and save a checkpoint, and then
/// committing that checkpoint.
/// </summary>
/// <param name="localSilo">Null in a command, whose silo is the only one.</param>
internal sealed class JobCommitLoop(
    JobRecordStore store,
    JobRecord committed,
    ISolverGrain solver,
    SiloAddress? localSilo,
    TimeProvider clock
)
{
    private static readonly TimeSpan ChangePollInterval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly long _started = clock.GetTimestamp();
    private readonly TimeSpan _elapsedBefore = committed.Status.Elapsed;
    private readonly JobBudget _budget = committed.Status.Budget;

    private TimeSpan _polledAt;

    public JobRecord Committed { get; private set; } = committed;

    public JobProgress Progress { get; private set; } = committed.Status.Progress;

    private TimeSpan Elapsed => _elapsedBefore + clock.GetElapsedTime(_started);

    /// <summary>
    /// Makes the loop commit its work and return. The job keeps the state Running, so that the next run continues it.
    /// </summary>
    public void Stop() => _stop.TrySetResult();

    /// <summary>
    /// Returns true when the job has ended or the loop was stopped, and false if another process changed the job.
    /// </summary>
    public async Task<bool> Run()
    {
        var spec = await store.ReadSpec(Committed.SpecFingerprint);
        await BringSolverHere();
        await solver.Restore(new JobAssignment(Committed.Tenant, spec, Committed.Status));
        var schedule = new CommitSchedule(Elapsed);
        _polledAt = Elapsed;
        while (true)
        {
            var slice = await Advance();
            var now = Elapsed;
            var stopping = _stop.Task.IsCompleted;
            var spentFraction = _budget.GetSpentFraction(slice.Progress.Evaluations, now);
            Progress = slice.Progress with { SpentFraction = spentFraction };
            var outOfTime = now >= _budget.Time;
            var isAhead = Progress.Evaluations > Committed.Status.Result.Evaluations;
            if (stopping && !isAhead)
            {
                return true;
            }

            var hasWaitingChanged = Progress.IsWaitingForWorkers != Committed.Status.IsWaitingForWorkers;
            var isUrgent = slice.MustSave || outOfTime || stopping || hasWaitingChanged;
            var shouldCommit = isUrgent || (isAhead && schedule.IsDue(now, slice.Iterations));
            if (!shouldCommit)
            {
                if (!isAhead && await PollForOutsideChange(now))
                {
                    return false;
                }

                continue;
            }

            var isCommitted = await Commit(outOfTime);
            if (!isCommitted || stopping || Committed.Status.HasEnded)
            {
                return isCommitted;
            }

            schedule.RecordCommit(now, Elapsed, slice.Iterations);
        }
    }

    /// <summary>
    /// Marks the job as failed, after an error that a retry would not fix. The job keeps its best point.
    /// </summary>
    public Task Fail(string error)
    {
        var result = Committed.Status.Result with { Error = error };
        var status = Committed.Status with { State = JobState.Failed, Result = result };
        return store.TryWrite(Committed with { Status = status });
    }

    /// <summary>
    /// The hint places a new solver grain. It is not enough after the job has moved, because the solver may be active
    /// on its former silo, or be activated there through a cached address.
    /// </summary>
    private async Task BringSolverHere()
    {
        if (localSilo is not null)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, localSilo);
            await solver.MoveTo(localSilo);
        }
    }

    /// <summary>
    /// Checks now and then whether another process has changed the job. A run normally learns that when it commits, but
    /// one that is waiting for workers does not commit.
    /// </summary>
    private async Task<bool> PollForOutsideChange(TimeSpan now)
    {
        if (now - _polledAt < ChangePollInterval)
        {
            return false;
        }

        _polledAt = now;
        var stored = await store.TryRead();
        return stored?.WriteId != Committed.WriteId;
    }

    private async Task<TimeSliceOutcome> Advance()
    {
        var slice = solver.Advance(Progress.Evaluations, _budget.Time - Elapsed);
        if (await Task.WhenAny(slice, _stop.Task) != slice)
        {
            await solver.Interrupt();
        }

        return await slice;
    }

    private async Task<bool> Commit(bool outOfTime)
    {
        using var trace = GrainMetrics.Traces.StartActivity("commit")?.AddTag("job", Committed.Status.Id);
        var began = Elapsed;
        var checkpoint = await solver.Save(Progress.Evaluations, Committed.Status.Result.Evaluations, outOfTime);
        var written = await store.TryCommit(Committed, checkpoint, Elapsed, Progress.IsWaitingForWorkers);
        GrainMetrics.CheckpointTime.Record((Elapsed - began).TotalSeconds);
        Committed = written ?? Committed;
        return written is not null;
    }
}
