using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Dashboard;
using SwarmOrleans.Gateway.Errors;
using SwarmOrleans.Gateway.Services;

namespace SwarmOrleans.Gateway;

/// <summary>
/// Adds the gateway to a web host that can call grains: the API over gRPC and JSON, the dashboard and the gRPC health
/// service.
/// </summary>
public static class GatewayHostExtensions
{
    /// <summary>Room for gRPC's framing around a message of the largest size.</summary>
    private const int FramingBytes = 1024;

    public static void AddGateway(this IServiceCollection services)
    {
        services
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = RequestSizeLimits.MaxBytes;
                grpc.Interceptors.Add<GrpcErrorInterceptor>();
            })
            .AddJsonTranscoding(json => json.TypeRegistry = GrpcErrorInterceptor.DetailTypes);
        services.Configure<KestrelServerOptions>(kestrel =>
            kestrel.Limits.MaxRequestBodySize = RequestSizeLimits.MaxBytes + FramingBytes
        );
        services
            .AddGrpcReflection()
            .AddSingleton<GrpcErrorInterceptor>()
            .AddSingleton<TenantRateLimiter>()
            .AddSingleton<ApiKeyMiddleware>()
            .AddSingleton<SessionMiddleware>();
        services.AddGrpcHealthChecks();
    }

    public static void MapGateway(this WebApplication app)
    {
        app.UseMiddleware<ApiKeyMiddleware>();
        app.MapGrpcService<JobsGrpcService>();
        app.MapGrpcService<ClusterGrpcService>();
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapDashboard();
    }
}
