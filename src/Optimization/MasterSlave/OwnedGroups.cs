using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// The groups that belong to one slave, or the clusters and chains from which it forms them for each pass.
/// </summary>
/// <param name="GroupSize">The most variables of a group, if the user has set that.</param>
[GenerateSerializer, Immutable, Alias("owned-groups")]
public sealed record OwnedGroups(
    [property: Id(0)] VariableLinkage Linkage,
    [property: Id(1)] ChainSegment[] Chains,
    [property: Id(2)] int? GroupSize
)
{
    /// <summary>
    /// Cuts items into at most so many runs of consecutive ones, with about equally many variables in each.
    /// </summary>
    public static T[][] Deal<T>(T[] items, Func<T, int> countVariables, int slaves)
    {
        List<T[]> runs = [];
        var variablesLeft = items.Sum(item => (long)countVariables(item));
        var next = 0;
        for (var slavesLeft = Math.Min(slaves, items.Length); slavesLeft > 0; slavesLeft--)
        {
            var start = next;
            var variables = 0L;

            // At least one item is left for each further slave.
            while (variables * slavesLeft < variablesLeft && items.Length - next >= slavesLeft)
            {
                variables += countVariables(items[next]);
                next++;
            }

            runs.Add(items[start..next]);
            variablesLeft -= variables;
        }

        return [.. runs];
    }

    /// <summary>All variables that its groups may hold, in rising order.</summary>
    public int[] ListDimensions(SearchBox box) => Expand(Chains.SelectMany(chain => chain.Variables), box);

    /// <summary>Its own variables as one group.</summary>
    public VariableGroup Join(SearchBox box) =>
        new(Expand(Chains.SelectMany(chain => chain.Variables[..chain.Length]), box));

    /// <param name="pass">The number of the pass, from 0.</param>
    /// <param name="passSeed">The same for all slaves, so that they cut a chain at the same places.</param>
    public VariableGroup[] Split(SearchBox box, int pass, ulong passSeed, RandomStream random)
    {
        var size = RandomGroupingDecomposer.SizeInPass(pass, GroupSize);
        var pieceLength = RandomGroupingDecomposer.PieceLength(size, GroupSize);
        var offset = new RandomStream(passSeed).Below(pieceLength);
        var pieces = Chains.SelectMany(chain => chain.Cut(pieceLength, offset));

        // After the first pass the order is random, so that a small budget starves no group.
        int[][] clusters = [.. Linkage.Clusters];
        if (pass > 0)
        {
            random.Shuffle(clusters);
        }

        var groups = pieces.Concat(
            Linkage.IsCoupled ? RandomGroupingDecomposer.Pack(clusters, size, random) : clusters
        );
        return [.. groups.Select(dimensions => new VariableGroup(box.ExpandPermutations(dimensions)))];
    }

    private int[] Expand(IEnumerable<int> chained, SearchBox box) =>
        box.ExpandPermutations(Linkage.Clusters.SelectMany(cluster => cluster).Concat(chained));
}
