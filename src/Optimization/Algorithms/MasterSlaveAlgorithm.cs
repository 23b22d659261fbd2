using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.Algorithms;

/// <summary>The algorithm <c>master-slave</c>, with the roles that it has unless a model brings its own.</summary>
public static class MasterSlaveAlgorithm
{
    /// <summary>
    /// With several objectives, the population has one member for each and this many for mixtures of them.
    /// </summary>
    private const int MixedMembers = 7;

    private static readonly NumberSetting Particles = AlgorithmChoice.ParticlesSetting;

    /// <summary>Its settings other than <c>particles</c> are in <see cref="MasterSlaveOptions"/>.</summary>
    public static AlgorithmDescriptor Descriptor { get; } =
        new("master-slave", [Particles], Create)
        {
            // With many variables the master's swarm adds little, and saving it holds up the slaves.
            DefaultPopulationSize = dimensions =>
                Math.Clamp(VectorBlock.Lanes * (25_000 / dimensions), VectorBlock.Lanes, 40),
            IsMultiObjective = true,
            IsComposite = true,
            StateBytes = StateBytes,
            Validate = Validate,
        };

    /// <summary>
    /// The swarm that a slave runs on a whole share of the variables, once all small groups are exhausted.
    /// </summary>
    public static AlgorithmChoice Sweeper =>
        AlgorithmCatalog.Find("copso")!.DefaultChoice.With(Particles, 2 * VectorBlock.Lanes);

    /// <param name="operations">The work of evaluating one whole point, or 0 if that is unknown.</param>
    public static MasterStrategies CreateRoles(
        AlgorithmChoice choice,
        OptimizerSetup setup,
        IVariableDecomposer decomposer,
        long operations
    )
    {
        var options = choice.MasterSlave;
        var members = PopulationSize(setup.Criteria.Objectives);

        // The master's own search gets at most as much as the slaves do, and mostly far less.
        var masterSetup = setup with
        {
            Seed = Seeds.Derive(setup.Seed, 1),
            PlannedEvaluations = 1 + (setup.PlannedEvaluations / 4),
        };
        return new MasterStrategies
        {
            Scheduler = new AdaptiveSlaveScheduler(setup, options, SlaveChoice(options), Sweeper, members, operations),
            Decomposer = decomposer,
            Improver = MasterChoice(choice, setup.Shape).Create(masterSetup),
            Archive = new ParetoArchive(setup.Criteria.Objectives == 1 ? 1 : ParetoArchive.DefaultSize),
            PopulationSize = members,
        };
    }

    /// <summary>Makes the slaves own their groups.</summary>
    public static GroupPartitioner CreatePartitioner(MasterSlaveOptions options, long operations) =>
        new(options.Slaves, SlaveChoice(options), Sweeper, operations);

    /// <summary>The decomposer for any split that treats the problem as a black box.</summary>
    public static IVariableDecomposer CreateDecomposer(MasterSlaveOptions options, OptimizerSetup setup) =>
        options.Split switch
        {
            VariableSplitMethod.Size => new FixedGroupsDecomposer(
                "by size",
                FixedGroupsDecomposer.SplitByWeights(setup.Box, options.Weights)
            ),
            VariableSplitMethod.Named => FixedGroupsDecomposer.FromNamedGroups(setup.Box, options.Groups),
            VariableSplitMethod.Objective => GroupByObjective(setup, _ => setup.Box.FreeDimensions),
            VariableSplitMethod.Probe => new DifferentialGrouping(
                setup.ForPart(2, populationSize: 1),
                options.GroupSize
            ),
            _ => new RandomGroupingDecomposer(
                "at random",
                setup.Box,
                VariableLinkage.Unknown(setup.Box),
                options.GroupSize
            ),
        };

    /// <param name="variablesOf">Returns the dimensions on which an objective depends.</param>
    public static FixedGroupsDecomposer GroupByObjective(OptimizerSetup setup, Func<int, IEnumerable<int>> variablesOf)
    {
        var objectives = Enumerable.Range(0, setup.Criteria.Objectives);
        var groups = objectives.Select(k => new VariableGroup(setup.Box.ExpandPermutations(variablesOf(k)), Member: k));
        return new FixedGroupsDecomposer("by objective", groups);
    }

    /// <summary>
    /// The master's own algorithm. It inherits the choice's <c>particles</c>, if it has none of its own.
    /// </summary>
    public static AlgorithmChoice MasterChoice(AlgorithmChoice choice, ProblemSize shape)
    {
        if (choice.MasterSlave.Master is { } given)
        {
            return (given[Particles] ?? choice[Particles]) is { } particles ? given.With(Particles, particles) : given;
        }

        var multiObjectiveName = choice.MasterSlave.IsLiteral ? "mopso" : "auto";
        var master = AlgorithmCatalog.Find(shape.Objectives == 1 ? "copso" : multiObjectiveName)!.DefaultChoice;
        var defaultSize = Math.Max(Descriptor.DefaultPopulationSize(shape.Dimensions), shape.Lookahead);
        return master.With(Particles, choice[Particles] ?? defaultSize);
    }

    /// <summary>
    /// The most memory that the master needs, with the points of its slaves but without their optimisers.
    /// </summary>
    public static long MasterBytes(AlgorithmChoice choice, ProblemSize shape)
    {
        var workingPoints = 3L * (PopulationSize(shape.Objectives) + choice.MasterSlave.Slaves + VectorBlock.Lanes);
        var archivedPoints = shape.Objectives == 1 ? 0 : 2 * ParetoArchive.DefaultSize;
        return MasterChoice(choice, shape).StateBytes(shape) + shape.Bytes(workingPoints + archivedPoints);
    }

    /// <summary>The largest problem that a slave gets.</summary>
    public static ProblemSize LargestSubproblem(MasterSlaveOptions options, ProblemSize shape)
    {
        var dimensions = options.Split switch
        {
            VariableSplitMethod.Size => (int)
                Math.Ceiling(shape.Dimensions * options.Weights.Max() / options.Weights.Sum()),
            VariableSplitMethod.Named => LargestNamedGroup(options.Groups, shape.Dimensions),
            VariableSplitMethod.Objective => shape.Dimensions,
            _ => options.GroupSize ?? MasterSlaveOptions.DefaultMaxGroupSize,
        };
        return new(
            Math.Clamp(dimensions, 1, shape.Dimensions),
            shape.Criteria with
            {
                Objectives = 1,
            },
            shape.Lookahead
        );
    }

    private static int LargestNamedGroup(VariableGroup[] groups, int dimensions)
    {
        var ungrouped = dimensions - groups.SelectMany(group => group.Dimensions).Distinct().Count();
        return Math.Max(groups.Max(group => group.Dimensions.Length), ungrouped);
    }

    private static int PopulationSize(int objectives) => objectives == 1 ? 1 : objectives + MixedMembers;

    private static AlgorithmChoice SlaveChoice(MasterSlaveOptions options) =>
        options.Slave ?? AlgorithmCatalog.Auto.DefaultChoice;

    private static BlackBoxMasterSlaveOptimizer Create(OptimizerSetup setup, AlgorithmChoice choice)
    {
        var roles = CreateRoles(choice, setup, CreateDecomposer(choice.MasterSlave, setup), operations: 0);
        return new BlackBoxMasterSlaveOptimizer(setup, new MasterOptimizer(setup, roles));
    }

    private static long StateBytes(AlgorithmChoice choice, ProblemSize shape)
    {
        var options = choice.MasterSlave;
        var maxGroups = options.Split == VariableSplitMethod.Objective ? shape.Objectives : shape.Dimensions;
        var slaveBytes =
            Math.Min(options.Slaves, maxGroups) * SlaveChoice(options).StateBytes(LargestSubproblem(options, shape));
        return MasterBytes(choice, shape) + Math.Max(slaveBytes, Sweeper.StateBytes(shape));
    }

    private static string? Validate(AlgorithmChoice choice, ProblemSize shape)
    {
        var options = choice.MasterSlave;
        if (options.Split == VariableSplitMethod.Objective && shape.Objectives == 1)
        {
            return "split: objective needs several objectives, and this problem has one";
        }

        if (options.Split == VariableSplitMethod.Probe && shape.Criteria.IsNoisy)
        {
            return "split: probe cannot tell interactions from noise; use split: random";
        }

        if (options.Master?.Name == Descriptor.Name)
        {
            return "'master' cannot be master-slave, but 'slave' can";
        }

        return MasterChoice(choice, shape).Validate(shape)
            ?? options.Slave?.Validate(LargestSubproblem(options, shape));
    }
}
