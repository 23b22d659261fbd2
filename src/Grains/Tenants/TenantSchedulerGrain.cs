using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Diagnostics;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Tenants;

/// <summary>
/// Starts one tenant's queued jobs within its quota. Requests that arrive during a pass over the jobs are merged into
/// one further pass.
/// </summary>
[GrainType("tenant")]
internal sealed class TenantSchedulerGrain(
    IJobIndex jobs,
    ITenantStore tenants,
    TimeProvider clock,
    ILogger<TenantSchedulerGrain> logger
) : Grain, ITenantSchedulerGrain
{
    /// <summary>
    /// A start call that takes longer may have been sent to a silo that has frozen, and can be repeated.
    /// </summary>
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The jobs whose start call has not returned yet. The calls are not awaited, so that a job on a hanging silo does
    /// not delay the others.
    /// </summary>
    private readonly HashSet<string> _startingJobs = [];
    private Task _dispatching = Task.CompletedTask;
    private bool _isDispatchRequested;
    private bool _shouldIncludeRunning;

    private string TenantName => this.GetPrimaryKeyString();

    public Task Dispatch(bool includeRunning)
    {
        _isDispatchRequested = true;
        _shouldIncludeRunning |= includeRunning;
        if (_dispatching.IsCompleted)
        {
            _dispatching = DispatchWhileRequested();
        }

        return Task.CompletedTask;
    }

    private async Task DispatchWhileRequested()
    {
        // This work outlives the request that started it, and so leaves that request's trace.
        Activity.Current = null;
        RequestContext.Clear();
        while (_isDispatchRequested)
        {
            var includeRunning = _shouldIncludeRunning;
            _isDispatchRequested = false;
            _shouldIncludeRunning = false;
            await RunAndLogFailure(TenantName, () => StartRunnableJobs(includeRunning));
        }
    }

    private async Task StartRunnableJobs(bool includeRunning)
    {
        var tenant = await tenants.GetByName(TenantName);
        foreach (var (job, isRunning) in await jobs.ListRunnable(TenantName, tenant.Quotas.Running))
        {
            if ((includeRunning || !isRunning) && _startingJobs.Add(job))
            {
                StartJob(job).Ignore();
            }
        }
    }

    private async Task StartJob(string job)
    {
        var starting = RunAndLogFailure($"job {job}", GrainFactory.GetJobGrain(job).Start);
        await starting.WaitAsync(StartTimeout, clock).SuppressExceptions();
        _startingJobs.Remove(job);
    }

    private async Task RunAndLogFailure(string what, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception exception)
        {
            logger.DispatchFailed(what, exception.Message);
        }
    }
}
