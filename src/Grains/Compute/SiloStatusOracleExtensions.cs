using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Compute;

/// <summary>Tells the releases of a cluster's silos apart.</summary>
internal static class SiloStatusOracleExtensions
{
    /// <summary>Lists the active silos that have this <see cref="ClusterProtocol"/>.</summary>
    public static IEnumerable<SiloAddress> GetActiveSilos(this ISiloStatusOracle silos, int protocol) =>
        silos
            .GetActiveSilos()
            .Where(silo => silos.TryGetSiloName(silo, out var name) && SiloName.Parse(name).Protocol == protocol);
}
