using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway;

/// <summary>A process is live while it answers at all, and ready while a question gets through a silo to the store.</summary>
internal sealed class Health(IGrainFactory grains, IHostApplicationLifetime lifetime) : IHealthCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public static void AddTo(IServiceCollection services) => services.AddHealthChecks().AddCheck<Health>("store");

    public static void MapOn(WebApplication app)
    {
        app.MapHealthChecks("/health/live", new() { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks("/health/ready").AllowAnonymous();
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            lifetime.RequireServing();
            await grains.Catalog().Identify(keyHash: "").WaitAsync(Patience, cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (Exception fault) when (fault.IsPassing())
        {
            return HealthCheckResult.Unhealthy(fault.Message);
        }
    }
}

internal static class Serving
{
    public static void RequireServing(this IHostApplicationLifetime lifetime)
    {
        if (!lifetime.ApplicationStarted.IsCancellationRequested || lifetime.ApplicationStopping.IsCancellationRequested)
        {
            throw new OperationCanceledException("this process is starting or stopping");
        }
    }
}
