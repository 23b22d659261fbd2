using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>Reads tenants with their quotas and usage from the store.</summary>
public interface ITenantStore
{
    Task<Tenant?> FindByKeyHash(string keyHash);

    Task<Tenant> GetByName(string name);

    /// <summary>Lists the tenants that have queued or running jobs.</summary>
    Task<List<Tenant>> ListWithActiveJobs();

    /// <summary>Lists all tenants by name, and <see cref="Tenant.Operator"/> if it has jobs.</summary>
    Task<List<Tenant>> ListAllWithOperator();
}
