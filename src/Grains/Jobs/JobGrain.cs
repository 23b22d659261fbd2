using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Balancing;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Diagnostics;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>
/// Owns the life cycle of one job, and runs its <see cref="JobCommitLoop"/>. Other processes may share the store, and a
/// silo that was declared dead may still be running the job. So the grain reads the job's record anew for each call,
/// and any write to the record ends every other run at its next commit.
/// </summary>
[GrainType(JobRecordStore.JobGrainType)]
internal sealed class JobGrain(
    IGrainStorage storage,
    IJobIndex index,
    IJobLocks locks,
    ProblemCache problems,
    SiloResources resources,
    ISiloStatusOracle silos,
    TimeProvider clock,
    ILogger<JobGrain> logger
) : Grain, IJobGrain, IMovableJobGrain, IIncomingGrainCallFilter
{
    private JobCommitLoop? _loop;
    private Task _running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    public async Task<JobStatus> Create(string tenant, JobSpec spec, long? seed)
    {
        var store = OpenStore();
        var record = await store.TryRead() is null
            ? await store.Create(spec, await CreateRecord(tenant, spec, seed))
            : await store.RepairIndexEntry();
        var isSameSeed = seed is null || seed == record.Status.Seed;
        if (record.Tenant != tenant || !spec.Matches(record.SpecFingerprint) || !isSameSeed)
        {
            throw new JobException(
                JobErrorKind.AlreadyExists,
                "this request id was used for another problem or seed; give each job a new one"
            );
        }

        RequestDispatch(record.Tenant);
        return record.Status;
    }

    public async Task<JobStartOutcome> Start()
    {
        if (!_running.IsCompleted)
        {
            return JobStartOutcome.RunningHere;
        }

        var store = OpenStore();
        if (await store.TryRead() is not { } record)
        {
            await store.RemoveOrphanedIndexEntry();
            return JobStartOutcome.PausedOrEnded;
        }

        var outcome = new TaskCompletionSource<JobStartOutcome>();
        _running = Run(store, record, outcome);
        // If the run fails before it reports an outcome, this rethrows its exception.
        var first = await Task.WhenAny(outcome.Task, _running);
        await first;
        return await outcome.Task;
    }

    public async Task<JobProgress?> Watch(TimeSpan timeout)
    {
        var loop = _loop;
        var running = _running;
        await running.WaitAsync(timeout, clock).SuppressExceptions();
        if (!running.IsCompleted)
        {
            return loop?.Progress;
        }

        await running;
        return null;
    }

    public Task<JobStatus> Pause() => StopAndChange(JobStateTransitions.Pause);

    public Task<JobStatus> Cancel() => StopAndChange(JobStateTransitions.Cancel);

    public Task<JobStatus> Resume() => Change(JobStateTransitions.Resume);

    public Task<JobStatus> Extend(JobBudget budget) => Change(job => JobStateTransitions.Extend(job, budget));

    public async Task Delete()
    {
        if (await IsRunning())
        {
            throw new JobException(JobErrorKind.WrongState, $"job {Id} is running; pause or cancel it first");
        }

        await StopRun();
        await index.DeleteJob(Id);
    }

    public async Task MoveTo(SiloAddress silo)
    {
        await StopRun();
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        MigrateOnIdle();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => StopRun();

    /// <summary>During an upgrade, a job that a later release has run moves to a silo of that release.</summary>
    async Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (JobException error) when (LaterReleaseError.GetNeededProtocol(error) is { } protocol)
        {
            if (silos.GetActiveSilos(protocol).Shuffle().FirstOrDefault() is { } silo)
            {
                await MoveTo(silo);
            }

            throw;
        }
    }

    private JobRecordStore OpenStore() => new(storage, index, Id);

    private async Task<JobRecord> CreateRecord(string tenant, JobSpec spec, long? seed)
    {
        var problem = await problems.Get(tenant, spec);
        var plan = problem.Plan;
        return new JobRecord
        {
            Tenant = tenant,
            SpecFingerprint = spec.ComputeFingerprint(),
            SpecBytes = spec.CharacterCount,
            StateBytes = problem.StateBytes,
            SeriesBytes = problem.SeriesBytes,
            WorkingBytes = problem.WorkingBytes,
            AnswerBytes = problem.Evaluator is null
                ? 0
                : StoredAnswer.EstimateBytes(plan.Space.Dimensions, problem.Formulas.Outputs.Length),
            Status = new JobStatus
            {
                Id = Id,
                Name = problem.Name,
                Seed = seed ?? problem.Seed ?? Random.Shared.Next(),
                Algorithm = problem.AlgorithmName,
                Created = clock.GetUtcNow(),
                Budget = new JobBudget(plan.Stop.Evaluations, plan.Stop.Time),
                Evaluator = problem.Evaluator is { } evaluator
                    ? new EvaluatorContract(evaluator.Outputs, evaluator.Timeout, evaluator.Parallelism)
                    : null,
            },
        };
    }

    private async Task<JobStatus> StopAndChange(Func<JobStatus, JobStatus> change)
    {
        await StopRun();
        return await Change(change);
    }

    private async Task<JobStatus> Change(Func<JobStatus, JobStatus> change)
    {
        var record = await OpenStore().Change(change);
        RequestDispatch(record.Tenant);
        return record.Status;
    }

    private async Task StopRun()
    {
        _loop?.Stop();
        await _running.SuppressExceptions();
    }

    private async Task<bool> IsRunning()
    {
        try
        {
            var record = await OpenStore().Read();
            return record.Status.State == JobState.Running && (resources.IsServer || await locks.IsLocked(Id));
        }
        catch (JobException exception) when (exception.Kind is JobErrorKind.DataLoss or JobErrorKind.NotFound)
        {
            return false;
        }
    }

    /// <summary>
    /// Asks the tenant's scheduler to start waiting jobs. The periodic recovery would do the same later, so the call is
    /// not awaited.
    /// </summary>
    private void RequestDispatch(string tenant)
    {
        if (resources.IsServer)
        {
            GrainFactory.GetGrain<ITenantSchedulerGrain>(tenant).Dispatch(includeRunning: false).Ignore();
        }
    }

    private async Task Run(JobRecordStore store, JobRecord found, TaskCompletionSource<JobStartOutcome> outcome)
    {
        var computingJob = found.Status.Evaluator is null ? Id : null;
        using var reservation = found.Status.IsQueuedOrRunning
            ? resources.TryReserveMemory(found.Tenant, found.MaxMemoryBytes, computingJob)
            : null;
        await using var jobLock = reservation is null ? null : await locks.TryLock(Id);
        if (found.Status.IsQueuedOrRunning && jobLock is null)
        {
            // The next attempt may be placed on a silo with room.
            DeactivateOnIdle();
            outcome.SetResult(JobStartOutcome.NotRunningHere);
            return;
        }

        var record = await store.Change(job => jobLock is null ? job : JobStateTransitions.Start(job));
        if (jobLock is null || !record.Status.IsQueuedOrRunning)
        {
            outcome.SetResult(JobStartOutcome.PausedOrEnded);
            return;
        }

        var isRecovery = found.Status.State == JobState.Running;
        GrainMetrics.Recoveries.Add(isRecovery ? 1 : 0, GrainMetrics.TenantTag(record.Tenant));
        var solver = GrainFactory.GetGrain<ISolverGrain>($"{Id}/swarm");
        _loop = new JobCommitLoop(store, record, solver, resources.IsServer ? silos.SiloAddress : null, clock);
        outcome.SetResult(JobStartOutcome.RunningHere);

        // A run outlives the request that started it, and the grain must stay active even if nobody calls it.
        Activity.Current = null;
        RequestContext.Clear();
        DelayDeactivation(TimeSpan.MaxValue);
        try
        {
            using var shutdownRegistration = resources.ShutdownToken.Register(_loop.Stop);
            await RunAndHandleErrors(_loop, store);
        }
        finally
        {
            DelayDeactivation(TimeSpan.Zero);
            await solver.Release().SuppressExceptions();
            if (resources.IsServer && _loop.Committed.Status.HasEnded)
            {
                // The query grain answers for an ended job. A server can end thousands of jobs before an idle grain
                // would be collected.
                DeactivateOnIdle();
            }
        }
    }

    /// <summary>
    /// Runs the loop. In a command, an exception goes to the user. On a server, a transient error is left to the
    /// periodic recovery, and any other error fails the job.
    /// </summary>
    private async Task RunAndHandleErrors(JobCommitLoop loop, JobRecordStore store)
    {
        var tenant = loop.Committed.Tenant;
        logger.RunStarted(Id, tenant, loop.Progress.Evaluations);
        try
        {
            if (await loop.Run())
            {
                logger.RunEnded(Id, tenant, loop.Progress.Evaluations, loop.Committed.Status.StateName);
            }
            else if (await store.TryRead() is null)
            {
                // The job was deleted during this run, and the run has saved a checkpoint since, which must be deleted
                // too.
                await index.DeleteJob(Id);
            }
        }
        catch (Exception exception) when (resources.IsServer && exception.IsTransient())
        {
            logger.RunLost(Id, exception.Message);
            return;
        }
        catch (Exception exception) when (resources.IsServer)
        {
            logger.RunFailed(exception, Id);
            await loop.Fail(
                exception is JobException ? exception.Message : "the service is at fault; its log has the cause"
            );
        }

        RequestDispatch(tenant);
    }
}
