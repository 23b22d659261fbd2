using System.Runtime;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// An Orleans silo inside the process of one command, such as <c>swarm run</c>. It runs only the jobs that it is told
/// to start, and any number of such silos may share a store.
/// </summary>
public sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private EmbeddedSilo(IHost host) => _host = host;

    public IServiceProvider Services => _host.Services;

    public IGrainFactory Grains => Services.GetRequiredService<IGrainFactory>();

    /// <summary>Migrates the store and starts a silo on it.</summary>
    /// <param name="threads">How many jobs can compute at once.</param>
    /// <param name="precondition">The store is not touched until this task has succeeded.</param>
    /// <param name="clock">The clock of the grains and their timers. The default is the system clock.</param>
    public static async Task<EmbeddedSilo> Start(
        SqlDatabase database,
        int threads,
        Task? precondition = null,
        TimeProvider? clock = null
    )
    {
        // Background garbage collection costs memory and a second thread. Only a server needs it, to keep answering.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        var migrated = Task.Run(async () =>
        {
            await (precondition ?? Task.CompletedTask);
            await database.Migrate();
        });
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        var resources = new SiloResources(isServer: false, threads, memoryBytes: long.MaxValue, clock);
        builder.UseOrleans(silo => silo.UseStandaloneCluster().AddJobServices(database, resources));
        builder.Services.AddSingleton<IHostLifetime, NoSignalLifetime>();
        if (clock is not null)
        {
            UseClock(builder.Services, clock);
        }

        var host = builder.Build();
        await migrated;
        await database.Run(() => host.StartAsync(), isWrite: false);
        return new EmbeddedSilo(host);
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        await ((IAsyncDisposable)_host).DisposeAsync();
    }

    /// <summary>
    /// Gives the clock to the grains. Orleans' own housekeeping stays on the system clock, so that advancing a fake
    /// clock does not time out calls or deactivate grains.
    /// </summary>
    private static void UseClock(IServiceCollection services, TimeProvider clock)
    {
        services.AddSingleton(clock);
        services.AddKeyedSingleton(TimeProviderNames.Messaging, TimeProvider.System);
        services.AddKeyedSingleton(TimeProviderNames.SystemTimers, TimeProvider.System);
        services.AddKeyedSingleton(TimeProviderNames.Membership, TimeProvider.System);
        services.AddKeyedSingleton(TimeProviderNames.ActivationManagement, TimeProvider.System);
    }

    /// <summary>
    /// A host lifetime that ignores Ctrl-C, because the command must save its jobs before the silo stops.
    /// </summary>
    private sealed class NoSignalLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
