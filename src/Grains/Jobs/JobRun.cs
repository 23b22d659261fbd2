using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>Drives a job from its last commit until it ends or is paused: advance, save, commit, and again.</summary>
internal sealed class JobRun(JobStore store, JobRecord committed, ISwarmGrain swarm, TimeProvider clock)
{
    /// <summary>Short enough that progress looks live and a pause feels instant.</summary>
    private static readonly TimeSpan SliceLength = TimeSpan.FromMilliseconds(100);

    private readonly long _started = clock.GetTimestamp();
    private readonly TimeSpan _elapsedBefore = committed.Status.Elapsed;
    private JobRecord _committed = committed;
    private bool _pausing;

    public JobProgress Progress { get; private set; } = new(committed.Status.Findings.Evaluations, null, null, false);

    private TimeSpan Elapsed => _elapsedBefore + clock.GetElapsedTime(_started);

    public void Pause() => _pausing = true;

    public async Task<JobStatus> Drive(JobSpec spec, StopRules stop)
    {
        await swarm.Restore(spec, _committed.Status.Seed, _committed.Checkpoint, Progress.Evaluations);
        var pace = new CommitPace(Elapsed);
        while (true)
        {
            var slice = await swarm.Advance(Progress.Evaluations, NextSlice(stop));
            var now = Elapsed;
            Progress = new JobProgress(slice.Evaluations, Done(stop, slice.Evaluations, now), slice.Objective, slice.Feasible);

            var outOfTime = now >= stop.Time;
            if (slice.MustSave || outOfTime || _pausing || pace.IsDue(now, slice.Iterations))
            {
                await Commit(outOfTime);
                pace.Committed(now, Elapsed, slice.Iterations);
                if (_committed.Status.State != JobState.Running)
                {
                    return _committed.Status;
                }
            }
        }
    }

    private static double? Done(StopRules stop, long evaluations, TimeSpan elapsed) =>
        new[] { (double)evaluations / stop.Evaluations, elapsed / stop.Time }.Max();

    private TimeSpan NextSlice(StopRules stop) =>
        stop.Time - Elapsed is { } left && left < SliceLength ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : SliceLength;

    private async Task Commit(bool outOfTime)
    {
        var checkpoint = await swarm.Save(Progress.Evaluations, _committed.Checkpoint + 1, outOfTime);
        var state = checkpoint.Findings switch
        {
            { Error: not null } => JobState.Failed,
            { StopReason: not null } => JobState.Succeeded,
            _ => _pausing ? JobState.Paused : JobState.Running,
        };
        _committed = await store.Commit(_committed, checkpoint, state, Elapsed);
    }
}
