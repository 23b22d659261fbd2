using Orleans.Concurrency;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Balancing;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Tenants;

/// <summary>Gathers the state of all silos and tenants for the operator. Every silo has its own instance.</summary>
[GrainType("operator-query"), StatelessWorker(1), Reentrant]
internal sealed class OperatorQueryGrain(
    IOperatorKeyStore operatorKey,
    ITenantStore tenants,
    IJobIndex jobs,
    IGrainStorage storage,
    IClusterMembershipService members,
    TimeProvider clock
) : Grain, IOperatorQueryGrain
{
    public Task<bool> IsOperatorKey(string keyHash) => operatorKey.HasHash(keyHash);

    public async Task<ClusterStatus> GetClusterStatus()
    {
        var alive = members.CurrentSnapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead);
        var silos = await Task.WhenAll(alive.OrderBy(member => member.SiloAddress).Select(DescribeSilo));
        var all = await tenants.ListAllWithOperator();
        List<TenantSummary> summaries = [];
        foreach (var tenant in all.OrderByDescending(tenant => tenant.Usage.Running + tenant.Usage.Queued))
        {
            summaries.Add(new TenantSummary(tenant, tenant.Usage.Queued == 0 ? null : await ReadOldestQueued(tenant)));
        }

        return new ClusterStatus(silos, [.. summaries]);
    }

    private async Task<SiloSummary> DescribeSilo(ClusterMember member)
    {
        var reader = new SiloLoadReader(GrainFactory, clock);
        var load = member.Status == SiloStatus.Active ? await reader.TryGetLoad(member.SiloAddress) : null;
        var state = member.Status switch
        {
            SiloStatus.Active => load is null ? "not answering" : "active",
            SiloStatus.ShuttingDown or SiloStatus.Stopping => "stopping",
            _ => "joining",
        };
        var name = SiloName.Parse(member.Name);
        return new SiloSummary(
            $"{member.SiloAddress.Endpoint}",
            name.Host,
            name.Release,
            state,
            load?.Threads,
            load?.AllJobs,
            load?.ReservedBytes,
            load?.MaxBytes
        );
    }

    private async Task<DateTimeOffset?> ReadOldestQueued(Tenant tenant)
    {
        if (await jobs.FindOldestQueued(tenant.Name) is not { } job)
        {
            return null;
        }

        try
        {
            return (await new JobRecordStore(storage, jobs, job).TryRead())?.Status.Created;
        }
        catch (JobException exception) when (exception.Kind == JobErrorKind.DataLoss)
        {
            // One damaged job must not hide the cluster from its operator.
            return null;
        }
    }
}
