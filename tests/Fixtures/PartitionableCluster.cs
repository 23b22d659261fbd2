#nullable enable

using System.Net;
using SwarmOrleans.Client;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>
/// Silos and a gateway as real processes, with their own PostgreSQL. Each silo is reached through a proxy, and reaches
/// the database through another, so that any of those links can be cut.
/// </summary>
internal sealed class PartitionableCluster : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(3);

    private readonly List<PartitionProxy> _proxies = [];
    private readonly int _grpcPort = LocalPorts.NextFree();

    /// <param name="executable">The path of <c>swarm</c>.</param>
    public PartitionableCluster(string executable, int silos)
    {
        Connection = Postgres.NewDatabase();
        Silos = [.. Enumerable.Range(0, silos).Select(silo => new ClusterProcess([executable], CreateSilo(silo)))];
        string[] ports = ["--grpc-port", $"{_grpcPort}", "--http-port", "0"];
        Gateway = new ClusterProcess([executable], [.. Serve("gateway", Connection), .. ports]);
    }

    public PostgresServer Postgres { get; } = new();

    public string Connection { get; }

    public ClusterProcess[] Silos { get; }

    public ClusterProcess Gateway { get; }

    public Uri Address => new($"http://127.0.0.1:{_grpcPort}");

    /// <summary>Whether the link between two silos is cut. It is asked with both orders of their indexes.</summary>
    public Func<int, int, bool> IsLinkCut { get; set; } = (_, _) => false;

    /// <summary>The index of the silo that cannot reach the database, if there is one.</summary>
    public int? CutOffFromDatabase { get; set; }

    public IEnumerable<ClusterProcess> Processes => [.. Silos, Gateway];

    public string Log => string.Concat(Processes.Select((process, i) => $"--- process {i}\n{process.Log}\n"));

    /// <summary>
    /// Starts all processes, and returns a client of a tenant that has room for many jobs and requests.
    /// </summary>
    public async Task<SwarmClient> Start()
    {
        await using var database = new PostgresDatabase(Connection);
        await database.Migrate();
        var key = await new SqlTenantStore(database).Add(
            "lab",
            TenantQuotas.Default with
            {
                Running = 100,
                Requests = 100_000,
            }
        );
        await EnsureAllServing();
        return new SwarmClient(Address, key);
    }

    public void Heal()
    {
        IsLinkCut = (_, _) => false;
        CutOffFromDatabase = null;
    }

    public async Task EnsureAllServing()
    {
        using var timeout = new CancellationTokenSource(StartTimeout);
        while (!Processes.All(process => process.IsServing))
        {
            RestartExited();
            await Task.Delay(PollInterval, timeout.Token);
        }
    }

    public void RestartExited() => Processes.ToList().ForEach(process => process.EnsureRunning());

    /// <summary>Counts the silos that the membership table lists as active.</summary>
    public int CountActiveSilos()
    {
        const string Count = "--command=SELECT count(*) FROM Member WHERE Status = 3";
        return int.Parse(Postgres.RunClient("psql", "--tuples-only", Count, PostgresServer.DatabaseName(Connection)));
    }

    public void Dispose()
    {
        Processes.ToList().ForEach(process => process.Dispose());
        _proxies.ForEach(proxy => proxy.Dispose());
        Postgres.Dispose();
    }

    private static string[] Serve(string role, string connection) =>
        ["serve", "--role", role, "--first-tenant", "none", "--postgres", connection];

    /// <summary>The loopback address at which the others reach a silo's proxy.</summary>
    private static byte[] AdvertisedAddress(int silo) => [127, 0, 1, (byte)(silo + 1)];

    /// <summary>Starts a silo's proxies, and returns its arguments.</summary>
    private string[] CreateSilo(int silo)
    {
        var advertised = new IPAddress(AdvertisedAddress(silo));
        var siloPort = LocalPorts.NextFree();
        var clientPort = LocalPorts.NextFree();
        var databasePort = LocalPorts.NextFree();
        _proxies.Add(new(new(advertised, siloPort), new(IPAddress.Loopback, siloPort), IsCallerCutOff));
        _proxies.Add(new(new(advertised, clientPort), new(IPAddress.Loopback, clientPort), _ => false));
        _proxies.Add(
            new(new(IPAddress.Loopback, databasePort), new(IPAddress.Loopback, Postgres.Port), _ =>
                CutOffFromDatabase == silo
            )
        );
        string[] addresses =
        [
            "--advertise",
            $"{advertised}",
            "--silo-port",
            $"{siloPort}",
            "--client-port",
            $"{clientPort}",
        ];
        return [.. Serve("silo", $"{Connection};Port={databasePort}"), "--threads", "1", .. addresses];

        // A silo begins each connection with its own address.
        bool IsCallerCutOff(byte[] greeting) =>
            Enumerable
                .Range(0, Silos.Length)
                .Any(caller =>
                    (IsLinkCut(caller, silo) || IsLinkCut(silo, caller))
                    && greeting.AsSpan().IndexOf(AdvertisedAddress(caller)) >= 0
                );
    }
}
