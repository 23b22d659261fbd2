using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Uses the same groups in every pass. It shuffles them after the first, so that a small budget starves none.
/// </summary>
[GenerateSerializer, Alias("fixed-groups")]
public sealed class FixedGroupsDecomposer(string description, IEnumerable<VariableGroup> groups) : IVariableDecomposer
{
    [Id(0)]
    private readonly VariableGroup[] _groups = [.. groups.Where(group => group.Dimensions is not [])];

    [Id(1)]
    private bool _hasSplit;

    [Id(2)]
    public string Description { get; } = description;

    /// <summary>Cuts the variables into consecutive groups whose sizes are in proportion to the weights.</summary>
    public static VariableGroup[] SplitByWeights(SearchBox box, double[] weights)
    {
        var dimensions = box.LeadingDimensions;
        var total = weights.Sum();
        List<VariableGroup> groups = [];
        var start = 0;
        for (var count = 1; count <= weights.Length; count++)
        {
            var end = (int)Math.Round(dimensions.Length * weights.Take(count).Sum() / total);
            if (end > start)
            {
                groups.Add(new VariableGroup(box.ExpandPermutations(dimensions[start..end])));
            }

            start = end;
        }

        return [.. groups];
    }

    /// <summary>The user's groups, and one more for the variables that they leave out.</summary>
    public static FixedGroupsDecomposer FromNamedGroups(SearchBox box, VariableGroup[] groups)
    {
        var named = Array.ConvertAll(groups, group =>
            group with
            {
                Dimensions = box.ExpandPermutations(group.Dimensions),
            }
        );
        int[] rest = [.. box.FreeDimensions.Except(named.SelectMany(group => group.Dimensions))];
        return new FixedGroupsDecomposer("as named", [.. named, new VariableGroup(rest, "the rest")]);
    }

    public VariableGroup[] Split(RandomStream random)
    {
        VariableGroup[] groups = [.. _groups];
        if (_hasSplit)
        {
            random.Shuffle(groups);
        }

        _hasSplit = true;
        return groups;
    }

    /// <summary>The master keeps groups that are for one member, because it must send that member's point.</summary>
    public OwnedGroups[]? Partition(int slaves)
    {
        if (_groups.Any(group => group.Member is not null))
        {
            return null;
        }

        return OwnedGroups.Partition(
            Array.ConvertAll(_groups, group => new OwnedGroups([group.Dimensions], [], GroupSize: null)),
            slaves
        );
    }
}
