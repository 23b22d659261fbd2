using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// What a master tells a slave that chooses the groups of a phase from its own <see cref="SlaveShare"/>.
/// </summary>
/// <param name="Slave">The index of the slave, from 0.</param>
/// <param name="Previous">The slave's last report. If that holds no share, the slave has kept it.</param>
/// <param name="MinGain">The gain above which a group of the slave's last phase counts as having gained.</param>
/// <param name="Pass">The number of the present pass, from 0.</param>
/// <param name="Sweeper">The algorithm for a sweep. Null unless all shares were exhausted in the last pass.</param>
/// <param name="OthersMinStagnation">The least <see cref="ShareReport.MinStagnation"/> of the other slaves.</param>
/// <param name="CostOfPass">What all slaves together may spend on the pass.</param>
/// <param name="OtherVariables">The variables that the other slaves had in their latest pass.</param>
[GenerateSerializer, Immutable, Alias("share-instructions")]
public sealed record ShareInstructions(
    [property: Id(0)] int Slave,
    [property: Id(1)] ShareReport Previous,
    [property: Id(2)] double MinGain,
    [property: Id(3)] int Pass,
    [property: Id(4)] ulong PassSeed,
    [property: Id(5)] AlgorithmChoice? Sweeper,
    [property: Id(6)] double CostOfPass,
    [property: Id(7)] long OtherVariables,
    [property: Id(8)] double OthersMinStagnation
);
