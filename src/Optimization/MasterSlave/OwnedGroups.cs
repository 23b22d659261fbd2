using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>The groups that belong to one slave.</summary>
/// <param name="Clusters">Each is one group in every pass.</param>
/// <param name="Chains">Each is cut into groups anew for each pass.</param>
/// <param name="GroupSize">The length of a chain's pieces, if the user has set that.</param>
[GenerateSerializer, Immutable, Alias("owned-groups")]
public sealed record OwnedGroups(
    [property: Id(0)] int[][] Clusters,
    [property: Id(1)] ChainSegment[] Chains,
    [property: Id(2)] int? GroupSize
)
{
    private long VariableCount => Clusters.Sum(cluster => (long)cluster.Length) + Chains.Sum(chain => chain.Length);

    /// <summary>
    /// Joins consecutive parts into at most so many shares, with about equally many variables in each.
    /// </summary>
    public static OwnedGroups[] Partition(OwnedGroups[] parts, int slaves)
    {
        List<OwnedGroups> shares = [];
        var variablesLeft = parts.Sum(part => part.VariableCount);
        var next = 0;
        for (var slavesLeft = Math.Min(slaves, parts.Length); slavesLeft > 0; slavesLeft--)
        {
            var start = next;
            var variables = 0L;

            // At least one part is left for each further slave.
            while (variables * slavesLeft < variablesLeft && parts.Length - next >= slavesLeft)
            {
                variables += parts[next].VariableCount;
                next++;
            }

            var run = parts[start..next];
            shares.Add(
                run[0] with
                {
                    Clusters = [.. run.SelectMany(part => part.Clusters)],
                    Chains = [.. run.SelectMany(part => part.Chains)],
                }
            );
            variablesLeft -= variables;
        }

        return [.. shares];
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
        int[][] clusters = [.. Clusters];
        if (pass > 0)
        {
            random.Shuffle(clusters);
        }

        return [.. pieces.Concat(clusters).Select(dimensions => new VariableGroup(box.ExpandPermutations(dimensions)))];
    }

    private int[] Expand(IEnumerable<int> chained, SearchBox box) =>
        box.ExpandPermutations(Clusters.SelectMany(cluster => cluster).Concat(chained));
}
