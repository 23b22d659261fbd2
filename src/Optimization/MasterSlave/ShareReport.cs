namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// All that a master knows of one slave's share. Without the share itself, it has a fixed size.
/// </summary>
/// <param name="Share">Null if a slave grain keeps it.</param>
/// <param name="Version">Identifies the state of the share. It is the seed of the task that led to that state.</param>
/// <param name="Pass">The latest pass that the slave has begun, or -1.</param>
/// <param name="HasGroupsLeft">Whether that pass needs a further phase.</param>
/// <param name="MinStagnation">
/// The fewest evaluations without a gain among its groups when that pass began. Infinity if all were exhausted.
/// </param>
[GenerateSerializer, Immutable, Alias("share-report")]
public sealed record ShareReport(
    [property: Id(0)] SlaveShare? Share,
    [property: Id(1)] ulong Version,
    [property: Id(2)] int Pass,
    [property: Id(3)] bool HasGroupsLeft,
    [property: Id(4)] double MinStagnation,
    [property: Id(5)] long VariablesInPass
);
