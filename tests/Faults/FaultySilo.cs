using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Tenants;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Sqlite;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Tests.Faults;

/// <summary>The silo of a server, in this process and on SQLite, with faults in its writes and calls.</summary>
internal sealed class FaultySilo(string folder, ulong seed) : IAsyncDisposable
{
    public const string Tenant = "lab";

    /// <summary>A server would wait 5 s before it takes a job up again.</summary>
    private static readonly TimeSpan RecoveryInterval = TimeSpan.FromMilliseconds(25);

    private readonly PeriodicTimer _recoveryTimer = new(RecoveryInterval);
    private IHost _host;
    private Task _recovering;

    public SqlDatabase Database { get; } = new SqliteDatabase(folder);

    public FaultSchedule Schedule { get; } = new(seed);

    public WriteFaultInjector Writes { get; private set; }

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public async Task Start(TenantQuotas quotas)
    {
        Writes = new WriteFaultInjector(Schedule);
        await Database.Migrate();
        await new SqlTenantStore(Database).Add(Tenant, quotas);
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        new ClusterNodeConfiguration(Database, IPAddress.Loopback, IPAddress.Loopback, 0, 0, Tls: null).AddSilo(
            builder,
            threads: 2
        );
        if (Environment.GetEnvironmentVariable("SWARM_FAULT_LOG") is not null)
        {
            builder.Logging.AddSimpleConsole().AddFilter("Orleans", LogLevel.None);
        }

        builder.Services.AddSingleton<IIncomingGrainCallFilter>(new CallFaultInjector(Schedule));
        Decorate<IGrainStorage>(builder.Services, inner => new FaultyGrainStorage(inner, Writes));
        Decorate<IJobIndex>(builder.Services, inner => new FaultyJobIndex(inner, Writes));
        Decorate<IWorkerAnswerStore>(builder.Services, inner => new FaultyAnswerStore(inner, Writes));
        _host = builder.Build();
        await _host.StartAsync();
        _recovering = KeepRecovering();
    }

    public async ValueTask DisposeAsync()
    {
        Schedule.IsEnabled = false;
        _recoveryTimer.Dispose();
        await _recovering;
        await _host.StopAsync();
        await ((IAsyncDisposable)_host).DisposeAsync();
        await Database.DisposeAsync();
    }

    private static void Decorate<T>(IServiceCollection services, Func<T, T> decorate)
        where T : class
    {
        var inner = services.Last(service => service.ServiceType == typeof(T) && !service.IsKeyedService);
        services.AddSingleton(provider => decorate((T)inner.ImplementationFactory(provider)));
    }

    private async Task KeepRecovering()
    {
        while (await _recoveryTimer.WaitForNextTickAsync())
        {
            await Grains.GetGrain<ITenantSchedulerGrain>(Tenant).Dispatch(includeRunning: true);
        }
    }
}
