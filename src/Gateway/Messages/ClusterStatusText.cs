using SwarmOrleans.Reports.Text;
using SwarmOrleans.V1;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>Describes the status of a cluster as tables, for both the command and the dashboard.</summary>
public static class ClusterStatusText
{
    private const double Megabyte = 1 << 20;

    public static TextBlock[] Describe(ClusterStatus status, DateTimeOffset now)
    {
        var running = status.Tenants.Sum(tenant => tenant.RunningJobs);
        var queued = status.Tenants.Sum(tenant => tenant.QueuedJobs);
        return
        [
            new TextParagraph($"Jobs: {running:N0} running, {queued:N0} queued"),
            new TextTable($"Silos ({status.Silos.Count:N0})", status.Silos.Select(DescribeSilo))
            {
                Header = ["address", "host", "release", "state", "threads", "jobs", "reserved MB"],
            },
            new TextTable(
                $"Tenants ({status.Tenants.Count:N0})",
                status.Tenants.Select(tenant => DescribeTenant(tenant, now))
            )
            {
                Header = ["tenant", "running", "queued", "oldest queued", "evaluations", "stored MB", "jobs kept"],
            },
        ];
    }

    public static string FormatUsage(double used, double? limit) =>
        limit is null ? $"{used:N0}" : $"{used:N0} of {limit:N0}";

    public static string FormatMegabytes(long bytes, long? maxBytes) =>
        FormatUsage(bytes / Megabyte, maxBytes / Megabyte);

    public static string FormatKeepDays(long? days) =>
        days switch
        {
            null => "for good",
            1 => "1 day",
            _ => $"{days:N0} days",
        };

    private static string[] DescribeSilo(ClusterStatus.Types.Silo silo)
    {
        string[] load = silo.HasThreads
            ? [$"{silo.Threads:N0}", $"{silo.RunningJobs:N0}", FormatMegabytes(silo.ReservedBytes, silo.MaxBytes)]
            : ["", "", ""];
        return [silo.Address, silo.Host, silo.Release, silo.State, .. load];
    }

    private static string[] DescribeTenant(ClusterStatus.Types.Tenant tenant, DateTimeOffset now)
    {
        // Of the quotas of the jobs that were made on the store directly, only that of running jobs applies.
        var hasQuotas = tenant.Name != Contracts.Tenant.Operator;
        var age = now - tenant.OldestQueuedCreateTime?.ToDateTimeOffset();
        return
        [
            tenant.Name,
            FormatUsage(tenant.RunningJobs, tenant.MaxRunningJobs),
            FormatUsage(tenant.QueuedJobs, hasQuotas ? tenant.MaxQueuedJobs : null),
            age is null ? "" : DisplayFormat.Duration(age.Value),
            FormatUsage(tenant.Evaluations, tenant.HasMaxEvaluations ? tenant.MaxEvaluations : null),
            FormatMegabytes(tenant.StoredBytes, hasQuotas ? tenant.MaxStoredBytes : null),
            FormatKeepDays(tenant.HasKeepDays ? tenant.KeepDays : null),
        ];
    }
}
