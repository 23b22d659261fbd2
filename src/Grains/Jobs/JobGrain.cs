using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>
/// A job's life cycle. Other processes may share the store, so the grain trusts nothing in memory: it reads the job
/// afresh for each call, and runs it only while it holds the claim.
/// </summary>
[GrainType("job")]
internal sealed class JobGrain(IGrainStorage storage, IJobDirectory directory, ProblemCache problems, TimeProvider clock)
    : Grain, IJobGrain
{
    private JobRun? _run;
    private Task _running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    public async Task Create(JobSpec spec, long seed)
    {
        var problem = await problems.Get(spec);
        await OpenStore().Create(spec, new JobStatus
        {
            Id = Id,
            Name = problem.Name,
            Seed = seed,
            Algorithm = problem.Plan.Algorithm.Algorithm.Name,
            Created = clock.GetUtcNow(),
        });
    }

    public async Task<bool> Start()
    {
        if (!_running.IsCompleted)
        {
            return true;
        }

        if (await directory.TryClaim(Id) is not { } claim)
        {
            return false;
        }

        var begun = new TaskCompletionSource();
        _running = Run(claim, begun);
        await await Task.WhenAny(begun.Task, _running);
        return true;
    }

    public async Task<JobProgress?> Watch(TimeSpan patience)
    {
        var running = _running;
        await running.WaitAsync(patience, clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!running.IsCompleted)
        {
            return _run?.Progress ?? new JobProgress(0, null, null, false);
        }

        await running;
        return null;
    }

    public Task Pause()
    {
        _run?.Pause();
        return _running;
    }

    public async Task<JobStatus> Status()
    {
        // The claim is looked at first: a job that ends in between then shows as ended, and not as paused.
        var claimed = directory.IsClaimed(Id);
        var status = (await OpenStore().Read()).Status;
        return status switch
        {
            { HasEnded: true } => status,
            _ when claimed => status with { State = JobState.Running },
            { State: JobState.Running } => status with { State = JobState.Paused },
            _ => status,
        };
    }

    public Task<HistoryRow[]> History() => OpenStore().ReadHistory();

    public async Task<bool> Delete()
    {
        using var claim = await directory.TryClaim(Id);
        if (claim is not null)
        {
            await directory.Erase(Id);
        }

        return claim is not null;
    }

    private JobStore OpenStore() => new(storage, this.GetGrainId());

    private async Task Run(IDisposable claim, TaskCompletionSource begun)
    {
        using var held = claim;
        var store = OpenStore();
        var committed = await store.Read();
        if (committed.Status.HasEnded)
        {
            directory.Retire(Id);
            return;
        }

        var spec = await store.ReadSpec();
        var problem = await problems.Get(spec);
        var swarm = GrainFactory.GetGrain<ISwarmGrain>($"{Id}/swarm");
        _run = new JobRun(store, committed, swarm, clock);
        begun.SetResult();

        // Nobody need call a running job, and it must not be collected for that.
        DelayDeactivation(TimeSpan.MaxValue);
        try
        {
            if (await _run.Drive(spec, problem.Plan.Stop) is { HasEnded: true })
            {
                directory.Retire(Id);
            }
        }
        finally
        {
            _run = null;
            DelayDeactivation(TimeSpan.Zero);
            await swarm.Release();
        }
    }
}
