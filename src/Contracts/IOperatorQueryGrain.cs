namespace SwarmOrleans.Contracts;

/// <summary>Answers the read-only queries of a service's operator, on any silo.</summary>
[Alias("operator-query-grain")]
public interface IOperatorQueryGrain : IGrainWithIntegerKey
{
    [Alias("is-operator-key"), ResponseTimeout(IJobQueryGrain.QueryTimeout)]
    Task<bool> IsOperatorKey(string keyHash);

    [Alias("get-cluster-status"), ResponseTimeout("00:00:15")]
    Task<ClusterStatus> GetClusterStatus();
}
