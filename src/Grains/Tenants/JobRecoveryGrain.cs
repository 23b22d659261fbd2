using Microsoft.Extensions.Logging;
using SwarmOrleans.Grains.Balancing;
using SwarmOrleans.Grains.Diagnostics;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Tenants;

/// <summary>
/// Periodically asks every tenant's scheduler to start its unfinished jobs, which restarts those that lost their silo.
/// It also has the running jobs spread over the silos, and deletes the jobs that have expired.
/// </summary>
[GrainType("sweeper")]
internal sealed class JobRecoveryGrain(
    ITenantStore tenants,
    IJobIndex jobs,
    ISiloStatusOracle silos,
    TimeProvider clock,
    ILogger<JobRecoveryGrain> logger
) : Grain, IJobRecoveryGrain, IRemindable
{
    private static readonly TimeSpan DispatchWindow = TimeSpan.FromSeconds(2);

    private Task _rebalancing = Task.CompletedTask;

    private Task _expiring = Task.CompletedTask;

    public async Task RecoverJobs()
    {
        if (_expiring.IsCompleted)
        {
            _expiring = DeleteExpiredJobs();
        }
        try
        {
            var active = await tenants.ListWithActiveJobs();
            GrainMetrics.QueueDepth.Record(active.Sum(tenant => tenant.Usage.Queued));

            // The calls are not awaited. The next round repeats a lost call, and must not be delayed by one that hangs.
            foreach (var (index, tenant) in active.Index())
            {
                DispatchAfter(DispatchWindow * index / active.Count, tenant.Name).Ignore();
            }
        }
        catch (Exception exception)
        {
            logger.DispatchFailed("all tenants", exception.Message);
        }
    }

    public Task SetReminder() =>
        this.RegisterOrUpdateReminder("sweep", dueTime: TimeSpan.Zero, IJobRecoveryGrain.Period);

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        // A move waits for a commit, and the recovery must not wait for that.
        if (_rebalancing.IsCompleted)
        {
            _rebalancing = Rebalance();
        }

        return RecoverJobs();
    }

    private async Task DeleteExpiredJobs()
    {
        try
        {
            while (await jobs.DeleteOneExpiredJob() is { } job)
            {
                logger.JobExpired(job);
            }
        }
        catch (Exception exception)
        {
            logger.ExpiryFailed(exception.Message);
        }
    }

    private async Task Rebalance()
    {
        try
        {
            await new JobRebalancer(GrainFactory, silos, clock).Rebalance();
        }
        catch (Exception exception)
        {
            logger.DispatchFailed("the jobs that move between silos", exception.Message);
        }
    }

    /// <summary>
    /// The tenants are spread over a time window, because calling all jobs at once would delay incoming requests.
    /// </summary>
    private async Task DispatchAfter(TimeSpan delay, string tenant)
    {
        await Task.Delay(delay, clock);
        await GrainFactory.GetGrain<ITenantSchedulerGrain>(tenant).Dispatch(includeRunning: true);
    }
}
