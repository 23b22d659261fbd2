using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// The strategies of a master, named after the agents of Zheng et al. (2012). Each is serialisable state, and a model
/// may replace any of them. Two more roles hold no state, and so come with the problem: the
/// <see cref="IRepairOperator"/> and the <see cref="ISlave"/>.
/// </summary>
[GenerateSerializer, Alias("roles")]
public sealed record MasterStrategies
{
    [Id(0)]
    public required ISlaveScheduler Scheduler { get; init; }

    [Id(1)]
    public required IVariableDecomposer Decomposer { get; init; }

    /// <summary>The master's own search, on whole points.</summary>
    [Id(2)]
    public required IOptimizer Improver { get; init; }

    [Id(3)]
    public required ParetoArchive Archive { get; init; }

    [Id(4)]
    public IInitialPointConstructor Constructor { get; init; } = new UniformPointConstructor();

    [Id(5)]
    public IResultSynthesizer Synthesizer { get; init; } = new NestedSubsetSynthesizer();

    [Id(6)]
    public IMemberDestroyer Destroyer { get; init; } = new ArchiveReplacementDestroyer(leniency: 0);

    /// <summary>At least one member for each objective.</summary>
    [Id(7)]
    public required int PopulationSize { get; init; }

    /// <summary>
    /// Whether each member's scalarisation is a weighted sum, which a slave can compute term by term.
    /// </summary>
    [Id(8)]
    public bool UsesWeightedSums { get; init; }

    /// <summary>Null unless the groups have yet to be handed over to the slaves.</summary>
    [Id(9)]
    public GroupPartitioner? Partitioner { get; init; }
}
