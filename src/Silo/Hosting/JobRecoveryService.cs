using Microsoft.Extensions.Hosting;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// A hosted service that restarts unfinished jobs while a server runs, and commits the running jobs before the server
/// stops.
/// </summary>
/// <param name="isClustered">
/// Whether an Orleans reminder can trigger the recovery. SQLite has no reminders, so its single silo uses a timer.
/// </param>
internal sealed class JobRecoveryService(
    IGrainFactory grains,
    IClusterMembershipService members,
    SiloResources resources,
    TimeProvider clock,
    bool isClustered
) : IHostedLifecycleService
{
    /// <summary>The silos hear of a change at different times, so the first round after it may be too early.</summary>
    private const int RoundsAfterChange = 3;

    private static readonly TimeSpan RoundInterval = TimeSpan.FromSeconds(1);

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        KeepRecoveringJobs(grains.GetGrain<IJobRecoveryGrain>(0), resources.ShutdownToken).Ignore();
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => resources.ShutDown().WaitAsync(cancellationToken);

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task RecoverAfterChange(IJobRecoveryGrain recovery, CancellationToken shutdown)
    {
        for (var round = 0; round < RoundsAfterChange; round++)
        {
            recovery.RecoverJobs().Ignore();
            await Task.Delay(RoundInterval, clock, shutdown);
        }
    }

    private async Task KeepRecoveringJobs(IJobRecoveryGrain recovery, CancellationToken shutdown)
    {
        var retryForever = RetryPolicy.Create(int.MaxValue, IJobRecoveryGrain.Period, _ => true, clock);
        if (isClustered)
        {
            await retryForever.Run(recovery.SetReminder, shutdown);

            // A reminder takes some seconds to move off a lost silo, so each change of membership triggers a recovery
            // too.
            await foreach (var _ in members.MembershipUpdates.WithCancellation(shutdown))
            {
                RecoverAfterChange(recovery, shutdown).Ignore();
            }

            return;
        }

        using var timer = new PeriodicTimer(IJobRecoveryGrain.Period, clock);
        do
        {
            await retryForever.Run(recovery.RecoverJobs, shutdown);
        } while (await timer.WaitForNextTickAsync(shutdown));
    }
}
