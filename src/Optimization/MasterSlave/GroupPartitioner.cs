using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>Hands a master's groups over to its slaves, once the groups are known.</summary>
/// <param name="Operations">The work of evaluating one whole point.</param>
[GenerateSerializer, Immutable, Alias("group-dealer")]
public sealed record GroupPartitioner(
    [property: Id(0)] int Slaves,
    [property: Id(1)] AlgorithmChoice Slave,
    [property: Id(2)] AlgorithmChoice Sweeper,
    [property: Id(3)] long Operations
)
{
    /// <summary>
    /// Returns the master's strategies from now on. They hold no groups, unless those cannot be partitioned.
    /// </summary>
    internal MasterStrategies Partition(MasterStrategies roles, SearchBox box)
    {
        if (roles.Decomposer.Partition(Slaves) is not [_, ..] parts)
        {
            return roles with { Partitioner = null };
        }

        return roles with
        {
            Partitioner = null,
            Decomposer = new FixedGroupsDecomposer(roles.Decomposer.Description, groups: []),
            Scheduler = new SlaveShareScheduler(this, Array.ConvertAll(parts, CreateFirstReport)),
        };

        ShareReport CreateFirstReport(OwnedGroups groups)
        {
            var dimensions = groups.ListDimensions(box);
            var share = new SlaveShare
            {
                Groups = groups,
                Stagnation = ShareStagnation.Create(dimensions, roles.PopulationSize),
            };
            return new ShareReport(
                share,
                Version: 0,
                Pass: -1,
                HasGroupsLeft: false,
                MinStagnation: 0,
                dimensions.Length
            );
        }
    }
}
