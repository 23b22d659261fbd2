using Microsoft.Extensions.Logging;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Tenants;

/// <summary>Wakes unfinished jobs, by asking every tenant that has some to dispatch them. A service has one.</summary>
[Alias("sweeper-grain")]
internal interface ISweeperGrain : IGrainWithIntegerKey
{
    static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    [Alias("sweep")]
    Task Sweep();

    /// <summary>Has the cluster sweep from now on, whichever silos come and go.</summary>
    [Alias("remind")]
    Task SetReminder();
}

[GrainType("sweeper")]
internal sealed class SweeperGrain(ITenantDirectory tenants, ILogger<SweeperGrain> logger) : Grain, ISweeperGrain, IRemindable
{
    private static readonly TimeSpan Spread = TimeSpan.FromSeconds(2);

    public async Task Sweep()
    {
        try
        {
            var busy = await tenants.Busy();
            Instruments.QueueDepth.Record(busy.Sum(tenant => tenant.Usage.Queued));

            // A call that is lost is made again by the next sweep, and one that hangs must not delay that.
            foreach (var (place, tenant) in busy.Index())
            {
                DispatchAfter(Spread * place / busy.Count, tenant.Name).Ignore();
            }
        }
        catch (Exception fault)
        {
            logger.DispatchFailed("all tenants", fault.Message);
        }
    }

    public Task SetReminder() => this.RegisterOrUpdateReminder("sweep", dueTime: TimeSpan.Zero, ISweeperGrain.Period);

    public Task ReceiveReminder(string reminderName, TickStatus status) => Sweep();

    /// <summary>Tenants take turns, since calling on all jobs at once would hold up the requests that come meanwhile.</summary>
    private async Task DispatchAfter(TimeSpan delay, string tenant)
    {
        await Task.Delay(delay);
        await GrainFactory.GetGrain<ITenantGrain>(tenant).Dispatch(sweep: true);
    }
}
