using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// Configures one server process as a member of the Orleans cluster: either a silo, or a gateway's client of the silos.
/// </summary>
/// <param name="Listen">The address on which the silo opens its two ports.</param>
/// <param name="Advertise">The address at which the other processes reach the silo.</param>
/// <param name="SiloPort">The port for other silos; 0 for any free port.</param>
/// <param name="ClientPort">The port for gateways; 0 for any free port.</param>
public sealed record ClusterNodeConfiguration(
    SqlDatabase Database,
    IPAddress Listen,
    IPAddress Advertise,
    int SiloPort,
    int ClientPort,
    ClusterTls? Tls
)
{
    private const string ClusterName = "swarm";

    /// <summary>
    /// A call may carry the largest problem with its tables, and a result. Orleans' default of 100 MB is too little for
    /// that.
    /// </summary>
    private const int MaxMessageBytes = 512 << 20;

    /// <summary>Reading the largest problem allowed takes a good part of this.</summary>
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(60);

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(2);

    /// <summary>
    /// With Orleans' default, a frozen silo would keep its jobs for a minute. A short timeout is cheap, because a silo
    /// that is wrongly declared dead loses only a second's work.
    /// </summary>
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(1.5);

    /// <summary>Brings the schema and the list of silos up to date. Call it before the host starts.</summary>
    public async Task PrepareDatabase(bool isOnlyGateway)
    {
        if (Database is not PostgresDatabase postgres)
        {
            await Database.Migrate();
            return;
        }

        // The checks come first, so that a process which they refuse has not changed the schema under other silos.
        await postgres.ThrowIfBehindTransactionPooler();
        var runningSilos = await new StaleMemberCleanup(Database, TimeProvider.System).Run();
        ReleaseMixCheck.ThrowIfUnsafe(runningSilos, isOnlyGateway, Database);
        await postgres.ApplyMigrations();
    }

    public void AddSilo(IHostApplicationBuilder host, int threads) =>
        host.UseOrleans(silo =>
        {
            var isClustered = Database is PostgresDatabase;
            if (isClustered)
            {
                JoinCluster(silo);
            }
            else
            {
                silo.UseStandaloneCluster();
            }

            var memoryForJobs = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
            silo.AddJobServices(Database, new SiloResources(isServer: true, threads, memoryForJobs));
            silo.AddActivityPropagation();
            silo.Services.AddSingleton<IFatalErrorHandler, SiloEvictionHandler>();
            silo.Services.AddHostedService(services =>
                ActivatorUtilities.CreateInstance<JobRecoveryService>(services, isClustered)
            );
        });

    public void AddClient(IHostApplicationBuilder host) =>
        host.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(SetClusterName);
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = HeartbeatInterval);
            client.Configure<ClientMessagingOptions>(SetMessageLimits);
            client.UseAdoNetClustering(options =>
            {
                options.Invariant = Database.Invariant;
                options.DataSource = Database.Source;
            });
            client.UseConnectionRetryFilter<AlwaysReconnectFilter>();
            client.AddActivityPropagation();
            client.AddOutgoingGrainCallFilter<GrainCallRetryFilter>();
            if (Tls is not null)
            {
                client.UseTls(Tls.Configure);
            }
        });

    private static void SetClusterName(ClusterOptions options)
    {
        options.ClusterId = ClusterName;
        options.ServiceId = ClusterName;
    }

    private static void SetMessageLimits(MessagingOptions options)
    {
        options.ResponseTimeout = CallTimeout;
        options.MaxMessageBodySize = MaxMessageBytes;
    }

    private void JoinCluster(ISiloBuilder silo)
    {
        if (Tls is not null)
        {
            silo.UseTls(Tls.Configure);
        }

        var (siloPort, clientPort) = ChoosePorts();
        silo.Services.AddHostedService<SiloPresenceLock>();
        silo.Services.AddHostedService(services =>
            ActivatorUtilities.CreateInstance<DisconnectedSiloEvictor>(services, Database)
        );
        silo.Services.AddHostedService(services =>
            ActivatorUtilities.CreateInstance<UnreachableSiloEvictor>(services, Database)
        );
        silo.Configure<ClusterOptions>(SetClusterName);
        silo.Configure<SiloMessagingOptions>(SetMessageLimits);
        silo.Configure<EndpointOptions>(options =>
        {
            options.AdvertisedIPAddress = Advertise;
            options.SiloPort = siloPort;
            options.GatewayPort = clientPort;
            options.SiloListeningEndpoint = new IPEndPoint(Listen, siloPort);
            options.GatewayListeningEndpoint = new IPEndPoint(Listen, clientPort);
        });
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.MaxProbeTimeout = ProbeTimeout;
            options.ProbeTimeout = ProbeTimeout;

            // A probe through a third silo would hide a broken link, over which calls then hang.
            options.EnableIndirectProbes = false;
            options.IAmAliveTablePublishTimeout = HeartbeatInterval;
            options.TableRefreshTimeout = 2 * HeartbeatInterval;
        });
        silo.Configure<ReminderOptions>(options =>
        {
            options.MinimumReminderPeriod = HeartbeatInterval / 2;
            options.RefreshReminderListPeriod = 5 * HeartbeatInterval;
        });
        silo.UseAdoNetClustering(options =>
        {
            options.Invariant = Database.Invariant;
            options.DataSource = Database.Source;
        });
        silo.UseAdoNetReminderService(options =>
        {
            options.Invariant = Database.Invariant;
            options.DataSource = Database.Source;
        });
    }

    /// <summary>
    /// Replaces a port of 0 with a free one. Orleans publishes its ports before it binds them, so it cannot bind to
    /// port 0 itself.
    /// </summary>
    private (int Silo, int Client) ChoosePorts()
    {
        using var silo = new TcpListener(Listen, SiloPort);
        using var client = new TcpListener(Listen, ClientPort);
        silo.Start();
        client.Start();
        return (((IPEndPoint)silo.LocalEndpoint).Port, ((IPEndPoint)client.LocalEndpoint).Port);
    }

    /// <summary>Makes a gateway keep looking for a silo until it finds one or is stopped.</summary>
    private sealed class AlwaysReconnectFilter(TimeProvider clock) : IClientConnectionRetryFilter
    {
        public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
        {
            await Task.Delay(HeartbeatInterval / 4, clock, cancellationToken);
            return true;
        }
    }
}
