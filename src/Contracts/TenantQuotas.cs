namespace SwarmOrleans.Contracts;

/// <summary>The limits on what one tenant may use.</summary>
/// <param name="Running">How many jobs may run at once. Further jobs wait.</param>
/// <param name="Queued">How many jobs may wait.</param>
/// <param name="Evaluations">The total over all the tenant's jobs, including deleted ones. Null for no limit.</param>
/// <param name="Requests">Requests per second at each gateway.</param>
/// <param name="KeepDays">A job is deleted so many days after it has ended. Null keeps jobs for good.</param>
[GenerateSerializer, Immutable, Alias("quotas")]
public sealed record TenantQuotas(
    [property: Id(0)] long Running,
    [property: Id(1)] long Queued,
    [property: Id(2)] long? Evaluations,
    [property: Id(3)] long Bytes,
    [property: Id(4)] long Requests,
    [property: Id(5)] long? KeepDays = null
)
{
    public static TenantQuotas Default { get; } =
        new(Running: 16, Queued: 1000, Evaluations: null, Bytes: 10L << 30, Requests: 200);
}
