using Microsoft.Extensions.Hosting;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// Holds two locks in the database from before a silo joins its cluster until after it has left: one that all silos
/// share, for <see cref="StaleMemberCleanup"/>, and one of its own, for <see cref="DisconnectedSiloEvictor"/>.
/// </summary>
internal sealed class SiloPresenceLock(IJobLocks locks, ILocalSiloDetails localSilo) : IHostedLifecycleService
{
    /// <summary>No job has this id, because of the spaces.</summary>
    public const string Name = "a silo is connected";

    public static string GetName(SiloAddress silo) => $"silo {silo.ToParsableString()} is connected";

    /// <summary>The locks are released with all others when the host's services are disposed.</summary>
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await locks.TryLock(Name);
        await locks.TryLock(GetName(localSilo.SiloAddress));
    }

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
