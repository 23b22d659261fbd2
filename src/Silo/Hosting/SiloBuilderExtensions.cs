using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;
using Orleans.Versions.Compatibility;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>Configures the parts that the embedded silo and the server's silo have in common.</summary>
internal static class SiloBuilderExtensions
{
    private const string StorageProviderName = "records";

    /// <summary>Configures a cluster of one silo, which opens no socket.</summary>
    public static ISiloBuilder UseStandaloneCluster(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);
        NullConnectionListener.ReplaceSockets(silo.Services);

        // No call can be lost inside one process, and a laptop may sleep in the middle of one.
        return silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(30));
    }

    /// <summary>Registers the storage and all other services that the grains need.</summary>
    public static ISiloBuilder AddJobServices(this ISiloBuilder silo, SqlDatabase database, SiloResources resources)
    {
        silo.AddOutgoingGrainCallFilter<GrainCallRetryFilter>();
        silo.Configure<SiloOptions>(options => options.SiloName = $"{SiloName.Local}");
        silo.Configure<GrainVersioningOptions>(options =>
            options.DefaultCompatibilityStrategy = nameof(StrictVersionCompatible)
        );
        silo.Services.AddSingleton(_ => resources)
            .AddSingleton(services =>
                database.CreateJobLocks(inCluster: resources.IsServer, services.GetRequiredService<TimeProvider>())
            )
            .AddSingleton<IJobIndex>(services => new SqlJobIndex(database, services.GetRequiredService<TimeProvider>()))
            .AddSingleton<IOperatorKeyStore>(new SqlOperatorKeyStore(database))
            .AddSingleton<ITenantStore>(new SqlTenantStore(database))
            .AddSingleton<IBrowserSessionStore>(new SqlBrowserSessionStore(database))
            .AddSingleton<IWorkerAnswerStore>(services =>
                ActivatorUtilities.CreateInstance<SqlWorkerAnswerStore>(services, database)
            )
            .AddSingleton<IGrainStorage>(services => new ResilientGrainStorage(
                services.GetRequiredKeyedService<IGrainStorage>(StorageProviderName),
                database
            ))
            .AddSingleton<ProblemCache>()
            .AddSingleton<ChecksumRecordSerializer>();

        // An idle grain holds nothing that is not in the store. Collecting it early lets its job be placed on another
        // silo.
        silo.Configure<GrainCollectionOptions>(idle => idle.CollectionAge = TimeSpan.FromMinutes(2));
        return silo.AddAdoNetGrainStorage(StorageProviderName, options => options.Configure<ChecksumRecordSerializer>(
                (storage, serializer) =>
                {
                    storage.Invariant = database.Invariant;
                    storage.DataSource = database.Source;
                    storage.GrainStorageSerializer = serializer;
                }
            ));
    }
}
