using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>The bounds within which an optimiser searches: one range for each coordinate.</summary>
[GenerateSerializer, Alias("box")]
public sealed class SearchBox(CoordinateRange[] ranges, PermutationRange[] permutations)
{
    [Id(0)]
    public CoordinateRange[] Ranges { get; } = ranges;

    [Id(1)]
    public PermutationRange[] Permutations { get; } = permutations;

    /// <summary>The dimensions that hold more than one value.</summary>
    [Id(2)]
    public int[] FreeDimensions { get; } = DimensionsWhere(ranges, range => range.IsFree);

    /// <summary>The free dimensions along which a function can have a derivative.</summary>
    [Id(3)]
    public int[] ContinuousDimensions { get; } =
        DimensionsWhere(ranges, range => range is { IsFree: true, Kind: CoordinateKind.Continuous });

    public int Dimensions => Ranges.Length;

    public bool IsContinuous => ContinuousDimensions.Length == FreeDimensions.Length;

    /// <summary>See <see cref="CoordinateRange.Scale"/>.</summary>
    public bool HasWideRange => Array.Exists(Ranges, range => range.Scale > 0);

    /// <summary>The free dimensions, with each permutation represented by its first dimension alone.</summary>
    public int[] LeadingDimensions => Array.FindAll(FreeDimensions, d => LeadingDimensionOf(d) == d);

    public ref readonly CoordinateRange this[int dimension] => ref Ranges[dimension];

    /// <summary>The first dimension of the permutation that holds this one, or else the dimension itself.</summary>
    public int LeadingDimensionOf(int dimension) => PermutationAt(dimension).First;

    /// <summary>
    /// The free ones of these dimensions, together with all other dimensions of the permutations among them, in rising
    /// order.
    /// </summary>
    public int[] ExpandPermutations(IEnumerable<int> dimensions)
    {
        var spans = dimensions.Where(d => Ranges[d].IsFree).Select(PermutationAt).Distinct();
        return [.. spans.SelectMany(span => Enumerable.Range(span.First, span.Count)).Order()];
    }

    /// <summary>The box of these dimensions alone. They must come from <see cref="ExpandPermutations"/>.</summary>
    public SearchBox Select(int[] dimensions)
    {
        List<PermutationRange> permutations = [];
        foreach (var (i, d) in dimensions.Index())
        {
            if (Ranges[d].Kind == CoordinateKind.RandomKey && LeadingDimensionOf(d) == d)
            {
                permutations.Add(PermutationAt(d) with { First = i });
            }
        }

        return new SearchBox(Array.ConvertAll(dimensions, d => Ranges[d]), [.. permutations]);
    }

    /// <summary>The same box, with the scale that the function returns for each range and its dimension.</summary>
    public SearchBox WithScales(Func<CoordinateRange, int, double> scale) =>
        new([.. Ranges.Select((range, d) => range with { Scale = scale(range, d) })], Permutations);

    /// <summary>
    /// Draws a random point: uniform in an ordinary range, and across orders of magnitude in a wide one.
    /// </summary>
    public void Sample(Span<double> point, RandomStream random)
    {
        for (var d = 0; d < point.Length; d++)
        {
            ref readonly var range = ref Ranges[d];
            point[d] =
                range.Scale > 0 ? new WideRangeTransform(range).Sample(random) : random.Between(range.Low, range.High);
        }
    }

    /// <summary>The squared distance between two points, with each coordinate in its range's unit length.</summary>
    public double SquaredDistance(ReadOnlySpan<double> one, ReadOnlySpan<double> other) =>
        SquaredDistanceUpTo(one, other, limit: double.PositiveInfinity);

    /// <summary>Whether the <see cref="SquaredDistance"/> is below a limit. For far points it is quicker.</summary>
    public bool IsNearer(ReadOnlySpan<double> one, ReadOnlySpan<double> other, double squaredDistance) =>
        SquaredDistanceUpTo(one, other, squaredDistance) < squaredDistance;

    private static int[] DimensionsWhere(CoordinateRange[] ranges, Func<CoordinateRange, bool> predicate) =>
        [.. Enumerable.Range(0, ranges.Length).Where(d => predicate(ranges[d]))];

    private double SquaredDistanceUpTo(ReadOnlySpan<double> one, ReadOnlySpan<double> other, double limit)
    {
        var free = FreeDimensions;
        var sum = 0.0;
        for (var i = 0; i < free.Length && sum < limit; i++)
        {
            var d = free[i];
            var offset = (one[d] - other[d]) / Ranges[d].UnitLength;
            sum += offset * offset;
        }

        return sum;
    }

    /// <summary>The permutation that holds the dimension, or else the dimension alone.</summary>
    private PermutationRange PermutationAt(int dimension) =>
        Ranges[dimension].Kind == CoordinateKind.RandomKey
            ? Array.FindLast(Permutations, keys => keys.First <= dimension)
            : new(dimension, Count: 1);
}
