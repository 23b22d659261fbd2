using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Tenants;

/// <summary>The one place where a tenant's jobs are started, oldest first, so that no more run than its quota allows.</summary>
[Alias("tenant-grain")]
internal interface ITenantGrain : IGrainWithStringKey
{
    /// <summary>Sets about starting the queued jobs that there is room for, and returns at once.</summary>
    /// <param name="sweep">Whether also to call on the running jobs, which revives those that lost their silo.</param>
    [Alias("dispatch")]
    Task Dispatch(bool sweep);
}

[GrainType("tenant")]
internal sealed class TenantGrain(IJobDirectory jobs, ITenantDirectory tenants, ILogger<TenantGrain> logger) : Grain, ITenantGrain
{
    /// <summary>The jobs that have yet to answer. One on a silo that hangs must not hold up the others.</summary>
    private readonly HashSet<string> _called = [];

    private Task _dispatching = Task.CompletedTask;
    private bool _wanted;
    private bool _sweepWanted;

    private string Name => this.GetPrimaryKeyString();

    public Task Dispatch(bool sweep)
    {
        (_wanted, _sweepWanted) = (true, _sweepWanted || sweep);
        if (_dispatching.IsCompleted)
        {
            _dispatching = DispatchWhileWanted();
        }

        return Task.CompletedTask;
    }

    private async Task DispatchWhileWanted()
    {
        Activity.Current = null;
        RequestContext.Clear();
        while (_wanted)
        {
            var sweep = _sweepWanted;
            (_wanted, _sweepWanted) = (false, false);
            await Logged(Name, async () =>
            {
                var quota = (await tenants.Named(Name)).Quotas.Running;
                foreach (var (job, _) in (await jobs.Due(Name, quota)).Where(due => (sweep || !due.IsRunning) && _called.Add(due.Job)))
                {
                    Call(job).Ignore();
                }
            });
        }
    }

    private async Task Call(string job)
    {
        await Logged($"job {job}", GrainFactory.Job(job).Start);
        _called.Remove(job);
    }

    private async Task Logged(string what, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception fault)
        {
            logger.DispatchFailed(what, fault.Message);
        }
    }
}
