using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Serving;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class ServeCommand() : SwarmCommand("serve", "Run the service", [.. Settings, Threads, .. Home.Databases])
{
    private static readonly Setting Role = new("--role", "all|silo|gateway", "What this process does in a cluster, all by default");
    private static readonly Setting Listen = new("--listen", "ADDRESS", "The address of all ports, 127.0.0.1 by default");
    private static readonly Setting GrpcPort = new("--grpc-port", "N", "For gRPC, 7070 by default; 0 for any free port");
    private static readonly Setting HttpPort =
        new("--http-port", "N", "For the dashboard, JSON and health, 7071 by default; a silo has none unless given");
    private static readonly Setting SiloPort = new("--silo-port", "N", "Where other silos reach this one, any free port by default");
    private static readonly Setting ClientPort = new("--client-port", "N", "Where gateways reach this silo, any free port by default");
    private static readonly Setting Advertise =
        new("--advertise", "ADDRESS", "This silo's address for the others, if not that of --listen");
    private static readonly Setting TlsCert = new("--tls-cert", "PEM", "A certificate and its chain, for TLS on the gRPC and HTTP ports");
    private static readonly Setting TlsKey = new("--tls-key", "PEM", "Its private key");
    private static readonly Setting ClusterCert = new("--cluster-cert", "PEM", "A certificate for mutual TLS inside the cluster");
    private static readonly Setting ClusterKey = new("--cluster-key", "PEM", "Its private key");
    private static readonly Setting ClusterCa = new("--cluster-ca", "PEM", "The authority that signs the cluster's certificates alone");
    private static readonly Setting FirstTenant =
        new("--first-tenant", "NAME", "Added to a store without tenants, 'default' by default; with 'none', no key is ever printed");

    private static readonly Setting[] Settings =
    [
        Role, Listen, GrpcPort, HttpPort, SiloPort, ClientPort, Advertise, TlsCert, TlsKey, ClusterCert, ClusterKey, ClusterCa, FirstTenant,
    ];

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        await using var database = parsed.OpenDatabase();
        var (silo, gateway) = Role.Value(parsed) switch
        {
            null or "all" => (true, true),
            "silo" or "gateway" when database is not PostgresDatabase => throw new UsageException(
                "silos and gateways find each other through PostgreSQL; give --postgres, or leave out --role"),
            "silo" => (true, false),
            "gateway" => (false, true),
            _ => throw Role.Refusal("all, silo or gateway"),
        };
        var node = ReadNode(parsed, database, silo);
        var server = new Server(node)
        {
            SiloThreads = silo ? parsed.ThreadCount() : null,
            GrpcPort = gateway ? Port(parsed, GrpcPort) ?? 7070 : null,
            HttpPort = Port(parsed, HttpPort) ?? (gateway ? 7071 : null),
            Tls = Certificate(parsed, TlsCert, TlsKey),
            FirstTenant = FirstTenant.Value(parsed) is var name and not "none" ? name ?? "default" : null,
        };
        await (server.GrpcPort is > 0 && server.GrpcPort == server.HttpPort
            ? throw new UsageException("--grpc-port and --http-port must differ")
            : server.Run());
        return ExitCode.Done;
    }

    private static Node ReadNode(ParseResult parsed, Database database, bool silo)
    {
        var listen = Address(parsed, Listen) ?? IPAddress.Loopback;
        var everywhere = listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any);
        var advertise = Address(parsed, Advertise) ?? (everywhere && silo && database is PostgresDatabase ? OwnAddress() : listen);
        var tls = (Certificate(parsed, ClusterCert, ClusterKey), ClusterCa.Value(parsed)) switch
        {
            (null, null) => null,
            ({ } own, { } path) => new ClusterTls(own.Own, ReadPem(path, () => Certificates(path))),
            _ => throw new UsageException("TLS inside the cluster needs --cluster-cert, --cluster-key and --cluster-ca"),
        };
        return tls is null || tls.Trusts(tls.Own)
            ? new Node(database, listen, advertise, Port(parsed, SiloPort) ?? 0, Port(parsed, ClientPort) ?? 0, tls)
            : throw new UsageException("the certificate of --cluster-cert has expired, or --cluster-ca did not sign it");
    }

    private static IPAddress OwnAddress() =>
        Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork).FirstOrDefault(address => !IPAddress.IsLoopback(address))
            ?? throw new UsageException("this machine's name gives no address that other silos could reach; give --advertise");

    private static IPAddress? Address(ParseResult parsed, Setting setting) => setting.Value(parsed) switch
    {
        null => null,
        "localhost" => IPAddress.Loopback,
        var text => IPAddress.TryParse(text, out var address) ? address : throw setting.Refusal("an IP address, such as 0.0.0.0"),
    };

    private static int? Port(ParseResult parsed, Setting setting) => setting.Value(parsed) is { } text
        ? (int)(ParseWhole(text, 0, IPEndPoint.MaxPort) ?? throw setting.Refusal($"a port from 0 to {IPEndPoint.MaxPort}"))
        : null;

    private static ServerCertificate? Certificate(ParseResult parsed, Setting certificate, Setting key) =>
        (certificate.Value(parsed), key.Value(parsed)) switch
        {
            (null, null) => null,
            (null, _) => throw new UsageException($"{key.Name} goes with {certificate.Name}"),
            ({ } path, var keyPath) =>
                ReadPem(path, () => new ServerCertificate(X509Certificate2.CreateFromPemFile(path, keyPath), Certificates(path))),
        };

    private static X509Certificate2Collection Certificates(string path)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(path);
        return certificates;
    }

    private static T ReadPem<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new UsageException($"cannot use the certificate '{path}': {fault.Message}");
        }
    }
}
