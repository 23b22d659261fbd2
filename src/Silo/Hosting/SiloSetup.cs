using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Tenants;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>The parts from which every silo is put together, embedded or serving.</summary>
internal static class SiloSetup
{
    private const string Provider = "records";

    /// <summary>A cluster of one, which opens no socket.</summary>
    public static ISiloBuilder Alone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);
        NoListener.ReplaceSockets(silo.Services);

        // No call can be lost inside one process, and a laptop may sleep in the middle of one.
        return silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(30));
    }

    /// <summary>All that the grains need.</summary>
    public static ISiloBuilder WithJobs(this ISiloBuilder silo, Database database, Workload workload)
    {
        silo.AddOutgoingGrainCallFilter<RetryingCalls>().Services
            .AddSingleton(_ => workload)
            .AddSingleton(_ => database.OpenClaims(inCluster: workload.Serves))
            .AddSingleton<IJobDirectory>(new JobTable(database))
            .AddSingleton<ITenantDirectory>(new TenantTable(database))
            .AddSingleton<ISessionDirectory>(new SessionTable(database))
            .AddSingleton<IAnswerLog>(services => new AnswerTable(database, services.GetRequiredService<RecordSerializer>()))
            .AddSingleton<IGrainStorage>(
                services => new GuardedStorage(services.GetRequiredKeyedService<IGrainStorage>(Provider), database))
            .AddSingleton<ProblemCache>()
            .AddSingleton<RecordSerializer>();

        // A grain at rest holds nothing that the store lacks, and a job is placed anew once its grain has gone.
        silo.Configure<GrainCollectionOptions>(idle => idle.CollectionAge = TimeSpan.FromMinutes(2));
        return silo.AddAdoNetGrainStorage(Provider, options => options.Configure<RecordSerializer>((storage, serializer) =>
        {
            storage.Invariant = database.Invariant;
            storage.DataSource = database.Source;
            storage.GrainStorageSerializer = serializer;
        }));
    }
}
