using Grpc.Core;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Access;

/// <summary>The tenant that made a request. It is determined by the API key alone, never by the message.</summary>
/// <param name="IsOverStorageQuota">
/// Storage is reserved in advance, so a tenant can exceed its quota only through data that is charged as it arrives,
/// such as an evaluator's error messages. </param>
internal sealed record AuthenticatedCaller(string Tenant, string KeyHash, bool IsOverStorageQuota)
{
    public bool IsOperator => Tenant == Contracts.Tenant.Operator;

    public static AuthenticatedCaller From(ServerCallContext call) =>
        call.GetHttpContext().Features.Get<AuthenticatedCaller>()!;

    public static async Task<Tenant> Authenticate(IGrainFactory grains, string keyHash) =>
        await grains.GetQueryGrain().FindTenant(keyHash)
        ?? throw new JobException(JobErrorKind.Unauthenticated, "the API key is unknown or has been revoked");

    /// <summary>Returns the operator as a tenant, so that the same limits on requests apply.</summary>
    public static async Task<Tenant> AuthenticateOperator(IGrainFactory grains, string keyHash) =>
        await grains.GetOperatorQueryGrain().IsOperatorKey(keyHash)
            ? new Tenant(Contracts.Tenant.Operator, TenantQuotas.Default, new TenantUsage(0, 0, 0, 0))
            : throw new JobException(
                JobErrorKind.Unauthenticated,
                "this needs the operator's API key, which 'swarm operator key' prints"
            );
}
