using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Access;

/// <summary>Who made a request. It comes from the key alone, never from the message.</summary>
/// <param name="IsOverStorage">Only what is charged as it comes can bring that about, such as an evaluator's errors.</param>
internal sealed record Caller(string Tenant, string KeyHash, bool IsOverStorage)
{
    public static Caller Of(ServerCallContext call) => call.GetHttpContext().Features.Get<Caller>()!;

    public static async Task<Tenant> Identify(IGrainFactory grains, string keyHash) => await grains.Catalog().Identify(keyHash)
        ?? throw new JobException(Fault.Unauthenticated, "the API key is unknown or has been revoked");
}

/// <summary>
/// Lets a request in by its key and its tenant's rate, before its body is read. Every path needs a key unless it is marked
/// otherwise, so one that is added later cannot be left open by mistake.
/// </summary>
internal sealed class Doorkeeper(IGrainFactory grains, Throttle throttle, Refusals refusals, IHostApplicationLifetime lifetime)
    : IMiddleware
{
    private const string Scheme = "Bearer ";

    private static readonly JsonFormatter Json = new(JsonFormatter.Settings.Default.WithTypeRegistry(GatewaySetup.ErrorTypes));

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (Is<IAllowAnonymous>(context))
        {
            await next(context);
            return;
        }

        IDisposable pass;
        try
        {
            pass = await Admit(context, ApiKey.Hash(KeyOf(context.Request)));
        }
        catch (Exception fault)
        {
            await Refuse(context, refusals.StatusOf(fault));
            return;
        }

        using (pass)
        {
            context.Response.OnStarting(() => ExplainGarbled(context.Response.Headers));
            await next(context);
        }
    }

    /// <summary>Makes the key's tenant the caller, and returns a pass to dispose at the request's end.</summary>
    public async Task<IDisposable> Admit(HttpContext context, string keyHash)
    {
        lifetime.RequireServing();
        var tenant = await Caller.Identify(grains, keyHash);
        context.Features.Set(new Caller(tenant.Name, keyHash, tenant.Usage.Bytes > tenant.Quotas.Bytes));
        if (context.Request.ContentLength > GatewaySetup.RequestBytes)
        {
            throw new JobException(Fault.Invalid, $"the request is over the limit of {GatewaySetup.RequestBytes >> 20} MB");
        }

        return await throttle.Enter(tenant, Is<CarriesProblemAttribute>(context), Is<FromWorkerAttribute>(context), context.RequestAborted);
    }

    private static string KeyOf(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? header[Scheme.Length..].Trim()
            : throw new JobException(Fault.Unauthenticated, "the request has no API key; send the header 'authorization: Bearer KEY'");

    private static bool Is<TMark>(HttpContext context)
        where TMark : class => context.GetEndpoint()?.Metadata.GetMetadata<TMark>() is not null;

    /// <summary>A message is parsed before any interceptor sees it, so that is the one fault which gRPC still calls unknown.</summary>
    private static Task ExplainGarbled(IHeaderDictionary headers)
    {
        if (headers["grpc-status"] == $"{StatusCode.Unknown:D}")
        {
            (headers["grpc-status"], headers["grpc-message"]) = ($"{StatusCode.InvalidArgument:D}", "the request is not a valid message");
        }

        return Task.CompletedTask;
    }

    private static Task Refuse(HttpContext context, Google.Rpc.Status status)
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
        response.StatusCode = Refusals.HttpStatusOf(status);
        response.Headers.WWWAuthenticate = response.StatusCode == StatusCodes.Status401Unauthorized ? "Bearer" : null;
        response.Headers.RetryAfter = (StatusCode)status.Code is StatusCode.ResourceExhausted or StatusCode.Unavailable ? "1" : null;
        return response.WriteAsync(Json.Format(status));
    }
}

/// <summary>Marks a call whose request may be very large.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CarriesProblemAttribute : Attribute;

/// <summary>Marks a call that workers make many times a second. It counts as a tenth of a request.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FromWorkerAttribute : Attribute;
