namespace SwarmOrleans.Contracts;

/// <summary>The silos and tenants of a service, as its operator sees them.</summary>
[GenerateSerializer, Immutable, Alias("cluster-status")]
public sealed record ClusterStatus([property: Id(0)] SiloSummary[] Silos, [property: Id(1)] TenantSummary[] Tenants);

/// <summary>One silo of a <see cref="ClusterStatus"/>. Its load is null unless it is active and answers.</summary>
[GenerateSerializer, Immutable, Alias("silo-summary")]
public sealed record SiloSummary(
    [property: Id(0)] string Address,
    [property: Id(1)] string Host,
    [property: Id(2)] string Release,
    [property: Id(3)] string State,
    [property: Id(4)] int? Threads,
    [property: Id(5)] int? RunningJobs,
    [property: Id(6)] long? ReservedBytes,
    [property: Id(7)] long? MaxBytes
);

/// <summary>One tenant of a <see cref="ClusterStatus"/>.</summary>
/// <param name="OldestQueuedCreated">When the job at the head of its queue was created. Null if none is queued.</param>
[GenerateSerializer, Immutable, Alias("tenant-summary")]
public sealed record TenantSummary(
    [property: Id(0)] Tenant Tenant,
    [property: Id(1)] DateTimeOffset? OldestQueuedCreated
);
