using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>
/// Other processes may share the store, and a silo taken for dead may still be running this job. So the grain trusts nothing
/// in memory: it reads the job afresh for each call, and any write to the job ends every other run at its next commit.
/// </summary>
[GrainType(Type)]
internal sealed class JobGrain(
    IGrainStorage storage,
    IJobDirectory directory,
    IJobClaims claims,
    ProblemCache problems,
    Workload workload,
    TimeProvider clock,
    ILogger<JobGrain> logger) : Grain, IJobGrain
{
    public const string Type = "job";

    private JobRun? _run;
    private Task _running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    public async Task<JobStatus> Create(string tenant, JobSpec spec, long? seed)
    {
        var store = OpenStore();
        var record = await store.TryRead() is null
            ? await store.Create(spec, await NewRecord(tenant, spec, seed))
            : await store.MendEntry();
        if (record.Tenant != tenant || !spec.Matches(record.Spec) || (seed is not null && seed != record.Status.Seed))
        {
            throw new JobException(Fault.Taken, "this request id was used for another problem or seed; give each job a new one");
        }

        Dispatch(record.Tenant);
        return record.Status;
    }

    public async Task<Whereabouts> Start()
    {
        if (!_running.IsCompleted)
        {
            return Whereabouts.Here;
        }

        var store = OpenStore();
        if (await store.TryRead() is not { } record)
        {
            await store.WithdrawStrayEntry();
            return Whereabouts.AtRest;
        }

        var begun = new TaskCompletionSource<Whereabouts>();
        _running = Run(store, record, begun);
        await await Task.WhenAny(begun.Task, _running);
        return await begun.Task;
    }

    public async Task<JobProgress?> Watch(TimeSpan patience)
    {
        var (run, running) = (_run, _running);
        await running.WaitAsync(patience, clock).Quietly();
        if (!running.IsCompleted)
        {
            return run?.Progress;
        }

        await running;
        return null;
    }

    public Task<JobStatus> Pause() => Halt(LifeCycle.Pause);

    public Task<JobStatus> Cancel() => Halt(LifeCycle.Cancel);

    public Task<JobStatus> Resume() => Change(LifeCycle.Resume);

    public Task<JobStatus> Extend(Budget budget) => Change(job => LifeCycle.Extend(job, budget));

    public async Task Delete()
    {
        if (await IsRunning())
        {
            throw new JobException(Fault.WrongState, $"job {Id} is running; pause or cancel it first");
        }

        await StopRun();
        await directory.Erase(Id);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => StopRun();

    private JobStore OpenStore() => new(storage, directory, Id);

    private async Task<JobRecord> NewRecord(string tenant, JobSpec spec, long? seed)
    {
        var problem = await problems.Get(tenant, spec);
        var plan = problem.Plan;
        return new JobRecord
        {
            Tenant = tenant,
            Spec = spec.Fingerprint(),
            SpecBytes = spec.Characters,
            StateBytes = problem.StateBytes,
            SeriesBytes = problem.SeriesBytes,
            WorkingBytes = problem.WorkingBytes,
            AnswerBytes = problem.Evaluator is null ? 0 : LoggedAnswer.Bytes(plan.Space.Dimensions, problem.Model.Outputs.Length),
            Status = new JobStatus
            {
                Id = Id,
                Name = problem.Name,
                Seed = seed ?? problem.Seed ?? Random.Shared.Next(),
                Algorithm = problem.AlgorithmName,
                Created = clock.GetUtcNow(),
                Budget = new Budget(plan.Stop.Evaluations, plan.Stop.Time),
                Evaluator = problem.Evaluator is { } terms ? new EvaluatorTerms(terms.Outputs, terms.Timeout, terms.Parallelism) : null,
            },
        };
    }

    private async Task<JobStatus> Halt(Func<JobStatus, JobStatus> change)
    {
        await StopRun();
        return await Change(change);
    }

    private async Task<JobStatus> Change(Func<JobStatus, JobStatus> change)
    {
        var record = await OpenStore().Change(change);
        Dispatch(record.Tenant);
        return record.Status;
    }

    private async Task StopRun()
    {
        _run?.Stop();
        await _running.Quietly();
    }

    private async Task<bool> IsRunning()
    {
        try
        {
            return (await OpenStore().Read()).Status.State == JobState.Running && (workload.Serves || await claims.IsClaimed(Id));
        }
        catch (JobException fault) when (fault.Fault is Fault.Damaged or Fault.NotFound)
        {
            return false;
        }
    }

    /// <summary>Only hastens what the next sweep would do, so nothing waits for it.</summary>
    private void Dispatch(string tenant)
    {
        if (workload.Serves)
        {
            GrainFactory.GetGrain<ITenantGrain>(tenant).Dispatch(sweep: false).Ignore();
        }
    }

    private async Task Run(JobStore store, JobRecord found, TaskCompletionSource<Whereabouts> begun)
    {
        using var seat = found.Status.IsDue ? workload.TryEnter(found.Tenant, found.MostMemoryBytes) : null;
        await using var claim = seat is null ? null : await claims.TryClaim(Id);
        if (found.Status.IsDue && claim is null)
        {
            // The next attempt may be placed on a silo with room.
            DeactivateOnIdle();
            begun.SetResult(Whereabouts.Elsewhere);
            return;
        }

        var record = await store.Change(job => claim is null ? job : LifeCycle.Start(job));
        if (claim is null || !record.Status.IsDue)
        {
            begun.SetResult(Whereabouts.AtRest);
            return;
        }

        Instruments.Recoveries.Add(found.Status.State == JobState.Running ? 1 : 0, Instruments.Of(record.Tenant));
        var swarm = GrainFactory.GetGrain<ISwarmGrain>($"{Id}/swarm");
        _run = new JobRun(store, record, swarm, clock);
        begun.SetResult(Whereabouts.Here);

        // A run outlives the request that began it. Nobody need call it, and it must not be collected for that.
        Activity.Current = null;
        RequestContext.Clear();
        DelayDeactivation(TimeSpan.MaxValue);
        try
        {
            using var closing = workload.Closing.Register(_run.Stop);
            await Drive(_run, store);
        }
        finally
        {
            DelayDeactivation(TimeSpan.Zero);
            await swarm.Release().Quietly();
            if (workload.Serves && _run.Committed.Status.HasEnded)
            {
                // The catalog answers for it from now on, and a server ends thousands of jobs in the minutes of an idle grain.
                DeactivateOnIdle();
            }
        }
    }

    /// <summary>A command shows a fault to its user. A server tries again at its next sweep, unless that cannot help.</summary>
    private async Task Drive(JobRun run, JobStore store)
    {
        var tenant = run.Committed.Tenant;
        logger.RunBegan(Id, tenant, run.Progress.Evaluations);
        try
        {
            if (await run.Drive())
            {
                logger.RunEnded(Id, tenant, run.Progress.Evaluations, run.Committed.Status.StateName);
            }
            else if (await store.TryRead() is null)
            {
                // The job was deleted under this run, which has saved a checkpoint since.
                await directory.Erase(Id);
            }
        }
        catch (Exception fault) when (workload.Serves && fault.IsPassing())
        {
            logger.RunLost(Id, fault.Message);
            return;
        }
        catch (Exception fault) when (workload.Serves)
        {
            logger.RunFailed(fault, Id);
            await run.Fail(fault is JobException ? fault.Message : "the service is at fault; its log has the cause");
        }

        Dispatch(tenant);
    }
}
