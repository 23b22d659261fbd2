using Google.Protobuf.WellKnownTypes;
using Riok.Mapperly.Abstractions;
using SwarmOrleans.Contracts;
using TenantMessage = SwarmOrleans.V1.ClusterStatus.Types.Tenant;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>
/// Converts the status of a cluster to its protobuf message, as <see cref="ApiMessageMapper"/> does for jobs.
/// </summary>
[Mapper(RequiredMappingStrategy = RequiredMappingStrategy.Target, AllowNullPropertyAssignment = false)]
internal static partial class ClusterStatusMapper
{
    public static partial V1.ClusterStatus ToMessage(this ClusterStatus status);

    [MapProperty("Tenant.Name", nameof(TenantMessage.Name))]
    [MapProperty("Tenant.Usage.Running", nameof(TenantMessage.RunningJobs))]
    [MapProperty("Tenant.Usage.Queued", nameof(TenantMessage.QueuedJobs))]
    [MapProperty("Tenant.Usage.Evaluations", nameof(TenantMessage.Evaluations))]
    [MapProperty("Tenant.Usage.Bytes", nameof(TenantMessage.StoredBytes))]
    [MapProperty("Tenant.Quotas.Running", nameof(TenantMessage.MaxRunningJobs))]
    [MapProperty("Tenant.Quotas.Queued", nameof(TenantMessage.MaxQueuedJobs))]
    [MapProperty("Tenant.Quotas.Evaluations", nameof(TenantMessage.MaxEvaluations))]
    [MapProperty("Tenant.Quotas.Bytes", nameof(TenantMessage.MaxStoredBytes))]
    [MapProperty("Tenant.Quotas.KeepDays", nameof(TenantMessage.KeepDays))]
    [MapProperty(nameof(TenantSummary.OldestQueuedCreated), nameof(TenantMessage.OldestQueuedCreateTime))]
    private static partial TenantMessage MapTenant(TenantSummary summary);

    private static Timestamp MapTime(DateTimeOffset time) => time.ToTimestamp();
}
