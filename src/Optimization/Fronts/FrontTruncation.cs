using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>
/// Cuts a non-dominated set down to a size by dropping, one at a time, the point that contributes least. With two or
/// three objectives the contribution is the exclusive hypervolume, as in SMS-EMOA (Beume, Naujoks and Emmerich, 2007).
/// With more, that takes too long, and it is the shift-based density estimate of Li, Yang and Liu (2014).
/// </summary>
internal sealed class FrontTruncation
{
    /// <summary>Each coordinate of the hypervolume's reference point, in normalised costs.</summary>
    private const double Reference = 1.1;

    private readonly int _count;

    /// <summary>
    /// For each cost, its normalised value at each point, filled up to whole blocks. The first cost is NaN for a point
    /// that is dropped, and for the filling.
    /// </summary>
    private readonly double[][] _costs;

    /// <summary>The best point of each cost, which is dropped last.</summary>
    private readonly int[] _extremes;

    private readonly ExclusiveVolumes? _volumes;

    private FrontTruncation(double[][] points)
    {
        _count = points.Length;
        _costs = [.. points[0].Select((_, k) => NormalizedCost(points, k))];
        _extremes = Array.ConvertAll(_costs, values => Array.IndexOf(values, 0.0));
        _volumes = _costs is [var xs, var ys, var zs] ? new(xs, ys, zs, Reference) : null;
    }

    /// <summary>Returns the items that are kept, in their original order.</summary>
    /// <param name="items">In lexicographic order of their costs.</param>
    public static List<T> Keep<T>(List<T> items, Func<T, double[]> costs, int count)
    {
        if (items.Count <= count)
        {
            return items;
        }

        var truncation = new FrontTruncation([.. items.Select(costs)]);
        truncation.Drop(items.Count - count);
        List<T> kept = new(count);
        for (var i = 0; i < items.Count; i++)
        {
            if (!truncation.IsDropped(i))
            {
                kept.Add(items[i]);
            }
        }

        return kept;
    }

    private static double[] NormalizedCost(double[][] points, int k)
    {
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        foreach (var point in points)
        {
            least = double.MinNative(least, point[k]);
            greatest = double.MaxNative(greatest, point[k]);
        }

        var values = new double[VectorBlock.CountFor(points.Length) * VectorBlock.Lanes];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = i < points.Length ? ParetoDominance.Normalize(points[i][k], least, greatest) : double.NaN;
        }

        return values;
    }

    private bool IsDropped(int i) => double.IsNaN(_costs[0][i]);

    /// <summary>
    /// A point's contribution can only grow as others are dropped. So a value in the queue is a lower bound, and only
    /// the least one needs to be computed again.
    /// </summary>
    private void Drop(int count)
    {
        var bounds = new (int Index, double Contribution)[_count];
        for (var i = 0; i < bounds.Length; i++)
        {
            bounds[i] = (i, Contribution(i));
        }

        var queue = new PriorityQueue<int, double>(bounds);
        while (count > 0 && queue.TryDequeue(out var least, out var bound))
        {
            var contribution = Contribution(least);
            if (contribution > bound)
            {
                queue.Enqueue(least, contribution);
                continue;
            }

            _costs[0][least] = double.NaN;
            count--;
        }
    }

    private double Contribution(int i) =>
        _costs.Length switch
        {
            2 => ExclusiveArea(i),
            _ when _extremes.AsSpan().Contains(i) => double.PositiveInfinity,
            3 => _volumes!.Of(i),
            _ => SquaredShiftedDistance(i),
        };

    private double ExclusiveArea(int i)
    {
        var previous = i - 1;
        while (previous >= 0 && IsDropped(previous))
        {
            previous--;
        }

        var next = i + 1;
        while (next < _count && IsDropped(next))
        {
            next++;
        }

        if (previous < 0 || next == _count)
        {
            return double.PositiveInfinity;
        }

        return (_costs[0][next] - _costs[0][i]) * (_costs[1][previous] - _costs[1][i]);
    }

    /// <summary>The least that any other point would have to improve in order to dominate this one, squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SquaredShiftedDistance(int i)
    {
        var least = double.PositiveInfinity;
        for (var first = 0; first < _count; first += VectorBlock.Lanes)
        {
            var squares = Vector512<double>.Zero;
            foreach (var values in _costs)
            {
                // A dropped point keeps its NaN, and so is never the nearest.
                var excess = Vector512.Create(values, first) - Vector512.Create(values[i]);
                squares += Vector512.AndNot(excess * excess, Vector512.LessThan(excess, Vector512<double>.Zero));
            }

            foreach (var lane in LaneSet.Where(Vector512.LessThan(squares, Vector512.Create(least))))
            {
                least = first + lane == i ? least : Math.Min(least, squares[lane]);
            }
        }

        return least;
    }
}
