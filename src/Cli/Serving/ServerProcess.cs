using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Gateway;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Cli.Serving;

/// <summary>
/// Builds and runs the host of <c>swarm serve</c>, with a silo, a gateway or both, until the process is told to stop.
/// </summary>
internal sealed class ServerProcess(ClusterNodeConfiguration node)
{
    /// <summary>
    /// Less than the 30 s after which Kubernetes kills a pod. Work that is not committed by then is redone on another
    /// silo.
    /// </summary>
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(25);

    private readonly List<(string Name, ListenOptions Options)> _ports = [];

    /// <summary>Null for a process without a silo.</summary>
    public int? SiloThreads { get; init; }

    /// <summary>Null for a process without a gateway.</summary>
    public int? GrpcPort { get; init; }

    public int? HttpPort { get; init; }

    /// <summary>The certificate for the gRPC and HTTP ports.</summary>
    public ReloadingPemFiles<SslStreamCertificateContext>? Tls { get; init; }

    /// <summary>The tenant to add if the store has none.</summary>
    public string? FirstTenant { get; init; }

    public async Task Run()
    {
        Array.ForEach([GrpcPort, HttpPort, node.SiloPort, node.ClientPort], ThrowIfPortInUse);
        await node.PrepareDatabase(isOnlyGateway: SiloThreads is null);
        if (FirstTenant is not null && await new SqlTenantStore(node.Database).AddIfNoneExists(FirstTenant) is { } key)
        {
            Terminal.Info($"added the tenant '{FirstTenant}'. Its API key is shown this once, on standard output");
            Terminal.Print(key);
        }

        WarnOfOpenPorts();
        await using var host = (IAsyncDisposable)Build();
        await Serve((IHost)host);
    }

    private async Task Serve(IHost host)
    {
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        try
        {
            await node.Database.Run(() => host.StartAsync(), isWrite: false);
        }
        catch (Exception) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return;
        }

        var scheme = Tls is null ? "http" : "https";
        var ports = _ports.Select(port => $"; {port.Name} on {scheme}://{port.Options.IPEndPoint}");
        var dashboard = GrpcPort is null ? "" : " with the dashboard";
        Terminal.Info($"serving {node.Database.DisplayName}{string.Concat(ports)}{dashboard}");
        await host.WaitForShutdownAsync();
    }

    private IHost Build()
    {
        if (HttpPort is null)
        {
            var plain = Host.CreateEmptyApplicationBuilder(settings: null);
            AddServices(plain);
            return plain.Build();
        }

        var web = WebApplication.CreateEmptyBuilder(new());
        AddServices(web);
        web.WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                // Without TLS a port cannot tell gRPC's HTTP/2 from HTTP/1.1, hence the two.
                Listen(kestrel, "gRPC", GrpcPort, HttpProtocols.Http2);
                Listen(kestrel, "HTTP", HttpPort, Tls is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2);
            });
        ReadinessCheck.AddTo(web.Services.AddRouting());
        if (GrpcPort is not null)
        {
            web.Services.AddGateway();
        }

        var app = web.Build();
        ReadinessCheck.MapOn(app);
        if (GrpcPort is not null)
        {
            app.MapGateway();
        }

        return app;
    }

    private void AddServices(IHostApplicationBuilder host)
    {
        host.AddTelemetry();

        // The health port must answer while a silo is still joining, or a gateway still looking for one.
        host.Services.Configure<HostOptions>(options =>
        {
            options.ServicesStartConcurrently = true;
            options.ShutdownTimeout = ShutdownTimeout;
        });
        if (SiloThreads is { } threads)
        {
            node.AddSilo(host, threads);
        }
        else
        {
            Terminal.Info("looking for a silo");
            node.AddClient(host);
        }
    }

    private void Listen(KestrelServerOptions kestrel, string name, int? port, HttpProtocols protocols)
    {
        if (port is null)
        {
            return;
        }

        kestrel.Listen(node.Listen, port.Value, listen =>
        {
            listen.Protocols = protocols;
            if (Tls is not null)
            {
                SslServerAuthenticationOptions CreateOptions() => new() { ServerCertificateContext = Tls.GetCurrent() };
                listen.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(CreateOptions()) });
            }

            _ports.Add((name, listen));
        });
    }

    /// <summary>
    /// Checks a port before anything starts, so that a silo does not join a cluster and then fail at once.
    /// </summary>
    private void ThrowIfPortInUse(int? port)
    {
        try
        {
            using var probe = new TcpListener(node.Listen, port ?? 0);
            probe.Start();
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"cannot listen on {node.Listen}:{port ?? 0}: {error.Message}; choose another port or address"
            );
        }
    }

    private void WarnOfOpenPorts()
    {
        if (IPAddress.IsLoopback(node.Listen))
        {
            return;
        }

        if (GrpcPort is not null && Tls is null)
        {
            Terminal.Warn("without --tls-cert, API keys cross the network in the clear");
        }

        if (SiloThreads is not null && node is { Database: PostgresDatabase, Tls: null })
        {
            Terminal.Warn("without --cluster-cert, whoever reaches this silo's ports can act as any tenant");
        }
    }
}
