using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Makes a group of each cluster of interacting variables, and cuts one that is too large at new places in each pass.
/// Coupled clusters are packed together at random, so that any two meet sooner or later (Yang, Tang and Yao, 2008). No
/// one group size suits all problems, so the passes cycle through several.
/// </summary>
/// <param name="source">Where the clusters come from, in words.</param>
/// <param name="groupSize">The most variables of a group, if the user has set that.</param>
[GenerateSerializer, Alias("regrouping")]
public sealed class RandomGroupingDecomposer(string source, SearchBox box, VariableLinkage linkage, int? groupSize)
    : IVariableDecomposer
{
    /// <summary>Shorter pieces of a chain would have most of their neighbours outside.</summary>
    private const int MinPieceLength = 10;

    [Id(0)]
    private readonly string _source = source;

    [Id(1)]
    private readonly SearchBox _box = box;

    [Id(2)]
    private readonly VariableLinkage _linkage = linkage;

    [Id(3)]
    private readonly int? _groupSize = groupSize;

    [Id(4)]
    private int _passes;

    public string Description
    {
        get
        {
            var cutting = _linkage.Clusters.Any(IsTooLarge) ? ", with long chains cut anew for each pass" : "";
            var mixing = _linkage.IsCoupled
                ? $", mixed anew for each pass into groups of {string.Join(", ", Sizes(_groupSize))}"
                : "";
            return _source + cutting + mixing;
        }
    }

    public VariableGroup[] Split(RandomStream random)
    {
        var size = SizeInPass(_passes, _groupSize);
        _passes++;
        var pieceLength = PieceLength(size, _groupSize);
        var pieces = _linkage.Clusters.Where(IsTooLarge).SelectMany(cluster => Cut(cluster, pieceLength, random));
        int[][] whole = [.. _linkage.Clusters.Where(cluster => !IsTooLarge(cluster))];
        var groups = pieces.Concat(_linkage.IsCoupled ? Pack(whole, size, random) : whole);
        return [.. groups.Select(dimensions => new VariableGroup(_box.ExpandPermutations(dimensions)))];
    }

    /// <summary>
    /// Gives each slave a run of the clusters, with long chains cut into segments. Coupled ones are not divided. If
    /// each slave mixed only its own, a total would be shared out among the slaves far more slowly.
    /// </summary>
    public OwnedGroups[]? Partition(int slaves)
    {
        if (_linkage.IsCoupled)
        {
            return null;
        }

        var variables = _linkage.Clusters.Sum(cluster => cluster.Length);
        var maxPieceLength = PieceLength(Sizes(_groupSize).Max(), _groupSize);
        var segmentLength = Math.Max(maxPieceLength, (variables + slaves - 1) / slaves);
        var segments = _linkage
            .Clusters.Where(IsTooLarge)
            .SelectMany(chain => Segment(chain, segmentLength, maxPieceLength));
        OwnedGroups[] parts =
        [
            .. segments.Select(segment => new OwnedGroups([], [segment], _groupSize)),
            .. _linkage
                .Clusters.Where(cluster => !IsTooLarge(cluster))
                .Select(cluster => new OwnedGroups([cluster], [], _groupSize)),
        ];
        return OwnedGroups.Partition(parts, slaves);
    }

    internal static int SizeInPass(int pass, int? groupSize)
    {
        var sizes = Sizes(groupSize);
        return sizes[pass % sizes.Length];
    }

    internal static int PieceLength(int size, int? groupSize) => groupSize ?? Math.Max(size, MinPieceLength);

    private static IEnumerable<int[]> Pack(int[][] clusters, int size, RandomStream random)
    {
        if (size > 1)
        {
            random.Shuffle(clusters);
        }

        var remaining = new Queue<int[]>(clusters);
        while (remaining.Count > 0)
        {
            List<int> packed = [.. remaining.Dequeue()];
            while (remaining.Count > 0 && packed.Count + remaining.Peek().Length <= size)
            {
                packed.AddRange(remaining.Dequeue());
            }

            yield return [.. packed];
        }
    }

    private static int[] Sizes(int? groupSize) => groupSize is { } size ? [size] : [1, 5, 10, 20];

    private static IEnumerable<int[]> Cut(int[] cluster, int length, RandomStream random)
    {
        var firstLength = 1 + random.Below(length);
        return cluster.Skip(firstLength).Chunk(length).Prepend(cluster[..firstLength]);
    }

    private static IEnumerable<ChainSegment> Segment(int[] chain, int segmentLength, int maxPieceLength)
    {
        for (var start = 0; start < chain.Length; start += segmentLength)
        {
            var length = Math.Min(segmentLength, chain.Length - start);
            var end = Math.Min(start + length + maxPieceLength - 1, chain.Length);
            yield return new ChainSegment(start, length, chain[start..end]);
        }
    }

    private bool IsTooLarge(int[] cluster) => cluster.Length > (_groupSize ?? MasterSlaveOptions.DefaultMaxGroupSize);
}
