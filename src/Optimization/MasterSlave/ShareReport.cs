namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// All that a master knows of one slave's share. Without the share itself, its size has a fixed bound.
/// </summary>
/// <param name="Share">Null if a slave grain keeps it.</param>
/// <param name="Version">Identifies the state of the share. It is the seed of the task that led to that state.</param>
/// <param name="Pass">The latest pass that the slave has begun, or -1.</param>
/// <param name="HasGroupsLeft">Whether that pass needs a further phase.</param>
/// <param name="IsExhausted">Whether all groups were exhausted when that pass began.</param>
/// <param name="Outgoing">The clusters that leave the share when the next pass begins.</param>
[GenerateSerializer, Immutable, Alias("share-report")]
public sealed record ShareReport(
    [property: Id(0)] SlaveShare? Share,
    [property: Id(1)] ulong Version,
    [property: Id(2)] int Pass,
    [property: Id(3)] bool HasGroupsLeft,
    [property: Id(4)] bool IsExhausted,
    [property: Id(5)] long VariablesInPass,
    [property: Id(6)] ClusterTransfer[] Outgoing
);
