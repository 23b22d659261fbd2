using System.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Exhaustive;

/// <summary>
/// Evaluates every point of a finite box once, and then begins again. The order is scrambled, so a search that is cut
/// short has still seen points from all over the box.
/// </summary>
[GenerateSerializer, Alias("exhaustive-search")]
public sealed class ExhaustiveSearch(OptimizerSetup setup) : GenerationalOptimizer(setup)
{
    /// <summary>
    /// Multiples of the golden ratio's fraction are spread more evenly than those of any other number.
    /// </summary>
    private const double GoldenFraction = 0.6180339887498949;

    // A pass has about this many generations for the history, as long as each can keep threads and workers busy.
    private const int Generations = 100;
    private const int MinGenerationSize = 64;
    private const int MaxGenerationSize = 1 << 20;

    [Id(0)]
    private readonly long _size = (long)CountPoints(setup.Box);

    /// <summary>The step from one point's number to the next. It is coprime with the size, so it reaches all.</summary>
    [Id(1)]
    private readonly long _stride = StrideFor((long)CountPoints(setup.Box));

    /// <summary>The points of the generations that have ended.</summary>
    [Id(2)]
    private long _evaluated;

    private int GenerationSize
    {
        get
        {
            var minSize = Math.Max(MinGenerationSize, 4L * Setup.Lookahead);
            var size = Math.Min(Math.Max(_size / Generations, minSize), MaxGenerationSize);
            return (int)Math.Min(size, _size - (_evaluated % _size));
        }
    }

    /// <summary>
    /// The number of distinct points in the box. It is infinite if a variable is continuous, or if its values are
    /// unevenly spaced, as integers on a log scale are.
    /// </summary>
    public static double CountPoints(SearchBox box)
    {
        var isGrid = box.FreeDimensions.All(d => box[d].Step > 0 || box[d].Kind == CoordinateKind.RandomKey);
        var count = isGrid ? 1 : double.PositiveInfinity;
        foreach (var range in box.Ranges.Where(range => range.Step > 0))
        {
            count *= range.Width / range.Step;
        }

        foreach (var items in box.Permutations.SelectMany(permutation => Enumerable.Range(1, permutation.Count)))
        {
            count *= items;
        }

        return count;
    }

    /// <summary>Whether it has evaluated all points, and then so many of the first ones again.</summary>
    public bool HasTriedAllPoints(int repeated) => _evaluated >= _size + Math.Min(repeated, _size);

    protected override int BeginGeneration()
    {
        Proposer = ProposerKind.Enumeration;
        return GenerationSize;
    }

    /// <summary>The point's number is read as digits, one for each variable, in a mixed radix.</summary>
    protected override void Propose(int index, Span<double> point)
    {
        var number = (long)((Int128)(_evaluated + index) * _stride % _size);
        for (var d = 0; d < point.Length; d++)
        {
            var range = Box[d];
            var values = range.Step > 0 ? (long)(range.Width / range.Step) : 1;
            (number, var digit) = Math.DivRem(number, values);
            point[d] = range.Low + ((digit + 0.5) * range.Step);
        }

        // The digits of a permutation are the choices of a Fisher-Yates shuffle.
        foreach (var (first, count) in Box.Permutations)
        {
            for (var item = 0; item < count; item++)
            {
                (number, var other) = Math.DivRem(number, item + 1);
                point[first + item] = point[first + (int)other];
                point[first + (int)other] = (item + 0.5) / count;
            }
        }
    }

    protected override void Observe(int index, in LaneResult result) { }

    protected override void EndGeneration() => _evaluated += GenerationSize;

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    private static long StrideFor(long size)
    {
        var stride = Math.Max(1, (long)(GoldenFraction * size));
        while (BigInteger.GreatestCommonDivisor(stride, size) > 1)
        {
            stride++;
        }

        return stride;
    }
}
