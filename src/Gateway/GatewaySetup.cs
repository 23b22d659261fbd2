using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Dashboard;

namespace SwarmOrleans.Gateway;

/// <summary>Puts the API, over gRPC and as JSON, the dashboard and the health checks on a web host with a way to the grains.</summary>
internal static class GatewaySetup
{
    /// <summary>The largest problem with its tables, and room for JSON's escapes.</summary>
    public const int RequestBytes = 64 << 20;

    public static TypeRegistry ErrorTypes { get; } = TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor);

    public static void AddGateway(this IServiceCollection services)
    {
        services
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = RequestBytes;
                grpc.Interceptors.Add<Refusals>();
            })
            .AddJsonTranscoding(json => json.TypeRegistry = ErrorTypes);
        services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = RequestBytes + 1024);
        services.AddGrpcReflection().AddSingleton<Refusals>().AddSingleton<Throttle>().AddSingleton<Doorkeeper>().AddSingleton<Porter>();
        services.AddGrpcHealthChecks();
    }

    public static void MapGateway(this WebApplication app)
    {
        app.UseMiddleware<Doorkeeper>();
        app.MapGrpcService<JobsService>();
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapDashboard();
    }
}
