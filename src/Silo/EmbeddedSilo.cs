using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Sqlite;

namespace SwarmOrleans.Silo;

/// <summary>A silo inside this process, on a store in a folder. Any number of them may share the folder.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private const string Provider = "sqlite";

    private readonly IHost _host;

    private EmbeddedSilo(IHost host) => _host = host;

    public static bool HasStore(string folder) => File.Exists(SqliteDatabase.FileIn(folder));

    /// <param name="threads">How many jobs can compute at once.</param>
    /// <param name="configure">Replaces services, for tests and benchmarks.</param>
    public static async Task<EmbeddedSilo> Start(string folder, int threads, Action<IServiceCollection>? configure = null)
    {
        var database = new SqliteDatabase(folder);
        var migrated = Task.Run(() => SqliteSchema.Migrate(database));

        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleans(silo => Configure(silo, database));
        builder.Services
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton(_ => database)
            .AddSingleton<SqliteJobDirectory>()
            .AddSingleton<IJobDirectory>(services => services.GetRequiredService<SqliteJobDirectory>())
            .AddSingleton<IGrainStorage>(
                services => new SqliteGrainStorage(services.GetRequiredKeyedService<IGrainStorage>(Provider), database))
            .AddSingleton(_ => new ComputePool(threads))
            .AddSingleton<ProblemCache>()
            .AddSingleton<RecordSerializer>();
        configure?.Invoke(builder.Services);
        var host = builder.Build();

        await migrated;
        await database.Use(() => host.StartAsync());
        return new EmbeddedSilo(host);
    }

    /// <summary>The ids of all jobs, oldest first.</summary>
    public Task<List<string>> JobIds() => _host.Services.GetRequiredService<SqliteJobDirectory>().List();

    public IJobGrain Job(string id) => _host.Services.GetRequiredService<IGrainFactory>().GetGrain<IJobGrain>(id);

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    private static void Configure(ISiloBuilder silo, SqliteDatabase database)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);
        NoListener.ReplaceSockets(silo.Services);

        // No call can be lost inside one process, and a laptop may sleep in the middle of one.
        silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(30));

        silo.AddAdoNetGrainStorage(Provider, options => options.Configure<RecordSerializer>((storage, serializer) =>
        {
            storage.Invariant = "System.Data.SQLite";
            storage.DataSource = database;
            storage.GrainStorageSerializer = serializer;
        }));
    }

    /// <summary>Leaves Ctrl-C to the caller, who has jobs to save before the silo may stop.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
