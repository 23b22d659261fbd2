using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Errors;

namespace SwarmOrleans.Gateway.Access;

/// <summary>
/// Authenticates each request by its API key and applies the tenant's rate limit, before the body is read. Every
/// endpoint needs a key unless it is marked anonymous, so a new one cannot be left open by mistake.
/// </summary>
internal sealed class ApiKeyMiddleware(
    IGrainFactory grains,
    TenantRateLimiter rateLimiter,
    GrpcErrorInterceptor errors,
    IHostApplicationLifetime lifetime
) : IMiddleware
{
    private const string Scheme = "Bearer ";

    private static readonly JsonFormatter Json = new(
        JsonFormatter.Settings.Default.WithTypeRegistry(GrpcErrorInterceptor.DetailTypes)
    );

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (HasMetadata<IAllowAnonymous>(context))
        {
            await next(context);
            return;
        }

        IDisposable permit;
        try
        {
            permit = await Admit(context, ApiKey.Hash(ReadApiKey(context.Request)));
        }
        catch (Exception exception)
        {
            await WriteError(context, errors.ToStatus(exception));
            return;
        }

        using (permit)
        {
            context.Response.OnStarting(() => ExplainUnparsableRequest(context.Response.Headers));
            await next(context);
        }
    }

    /// <summary>
    /// Authenticates the request and applies the limits. Returns a permit to dispose when the request ends.
    /// </summary>
    public async Task<IDisposable> Admit(HttpContext context, string keyHash)
    {
        lifetime.ThrowIfNotServing();
        var tenant = HasMetadata<OperatorRequestAttribute>(context)
            ? await AuthenticatedCaller.AuthenticateOperator(grains, keyHash)
            : await AuthenticatedCaller.Authenticate(grains, keyHash);
        var isOverStorageQuota = tenant.Usage.Bytes > tenant.Quotas.Bytes;
        context.Features.Set(new AuthenticatedCaller(tenant.Name, keyHash, isOverStorageQuota));
        if (context.Request.ContentLength > RequestSizeLimits.MaxBytes)
        {
            throw new JobException(
                JobErrorKind.Invalid,
                $"the request is over the limit of {RequestSizeLimits.MaxBytes >> 20} MB"
            );
        }

        return await rateLimiter.Acquire(
            tenant,
            HasMetadata<LargeRequestAttribute>(context),
            HasMetadata<WorkerRequestAttribute>(context),
            context.RequestAborted
        );
    }

    private static string ReadApiKey(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? header[Scheme.Length..].Trim()
            : throw new JobException(
                JobErrorKind.Unauthenticated,
                "the request has no API key; send the header 'authorization: Bearer KEY'"
            );

    private static bool HasMetadata<TMetadata>(HttpContext context)
        where TMetadata : class => context.GetEndpoint()?.Metadata.GetMetadata<TMetadata>() is not null;

    /// <summary>
    /// Reports a malformed message as an invalid argument. gRPC parses a message before any interceptor runs, so this
    /// is the only error that still has the status Unknown.
    /// </summary>
    private static Task ExplainUnparsableRequest(IHeaderDictionary headers)
    {
        if (headers["grpc-status"] == $"{StatusCode.Unknown:D}")
        {
            headers["grpc-status"] = $"{StatusCode.InvalidArgument:D}";
            headers["grpc-message"] = "the request is not a valid message";
        }

        return Task.CompletedTask;
    }

    private static Task WriteError(HttpContext context, Google.Rpc.Status status)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) ?? false)
        {
            response.ContentType = "application/grpc";
            response.Headers["grpc-status"] = $"{status.Code}";
            response.Headers["grpc-message"] = Uri.EscapeDataString(status.Message);
            response.Headers["grpc-status-details-bin"] = Convert.ToBase64String(status.ToByteArray());
            return Task.CompletedTask;
        }

        response.ContentType = "application/json; charset=utf-8";
        response.StatusCode = GrpcErrorInterceptor.ToHttpStatus(status);
        response.Headers.WWWAuthenticate = response.StatusCode == StatusCodes.Status401Unauthorized ? "Bearer" : null;
        var isWorthRetrying = (StatusCode)status.Code is StatusCode.ResourceExhausted or StatusCode.Unavailable;
        response.Headers.RetryAfter = isWorthRetrying ? "1" : null;
        return response.WriteAsync(Json.Format(status));
    }
}
