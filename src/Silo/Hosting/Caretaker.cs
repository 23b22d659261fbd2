using Microsoft.Extensions.Hosting;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>Sees to it that a server wakes unfinished jobs while it runs, and commits its own before it stops.</summary>
/// <param name="clustered">Whether a reminder can do the waking. SQLite has none, and needs none with its one silo.</param>
internal sealed class Caretaker(IGrainFactory grains, IClusterMembershipService members, Workload workload, bool clustered)
    : IHostedLifecycleService
{
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        Wake(grains.GetGrain<ISweeperGrain>(0), workload.Closing).Ignore();
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => workload.Close().WaitAsync(cancellationToken);

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task Wake(ISweeperGrain sweeper, CancellationToken closing)
    {
        var persistently = Retries.Of(int.MaxValue, ISweeperGrain.Period, _ => true);
        if (clustered)
        {
            await persistently.Run(sweeper.SetReminder, closing);

            // The reminder itself takes some seconds to move off a silo that is lost.
            await foreach (var _ in members.MembershipUpdates.WithCancellation(closing))
            {
                sweeper.Sweep().Ignore();
            }

            return;
        }

        using var timer = new PeriodicTimer(ISweeperGrain.Period);
        do
        {
            await persistently.Run(sweeper.Sweep, closing);
        }
        while (await timer.WaitForNextTickAsync(closing));
    }
}
