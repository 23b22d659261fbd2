namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>A cluster of coupled variables on its way from one slave's share to another's.</summary>
/// <param name="EvaluationsWithoutGain">Its count for each member of the master's population.</param>
[GenerateSerializer, Immutable, Alias("cluster-transfer")]
public sealed record ClusterTransfer(
    [property: Id(0)] int[] Cluster,
    [property: Id(1)] double[] EvaluationsWithoutGain
);
