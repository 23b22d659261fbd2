using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>Computes the hypervolume that one point of a front with three costs dominates alone.</summary>
/// <param name="xs">
/// The first costs, in rising order. Like the others they fill whole blocks, and are NaN where there is no point.
/// </param>
/// <param name="reference">Each coordinate of the reference point.</param>
internal sealed class ExclusiveVolumes(double[] xs, double[] ys, double[] zs, double reference)
{
    /// <summary>
    /// The corners of the region that other points dominate, in the second and third cost. Y rises and Z falls along
    /// it.
    /// </summary>
    private readonly (double Y, double Z)[] _staircase = new (double, double)[xs.Length];

    private int _corners;

    /// <summary>
    /// Sweeps along the first cost. As it passes the other points, they dominate more and more of this point's
    /// rectangle in the other two costs. Only the few that reach into its bounding box matter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(int i)
    {
        var x = xs[i];
        var y = ys[i];
        var z = zs[i];

        // The point is hidden meanwhile, so that it is not taken for one of the others.
        xs[i] = double.NaN;
        var (maxX, maxY, maxZ) = FarCorner(x, y, z);
        var area = (maxY - y) * (maxZ - z);
        var volume = 0.0;
        var sweptTo = x;
        _corners = 0;
        for (var first = 0; first < xs.Length; first += VectorBlock.Lanes)
        {
            var reachesIn =
                LessThan(Create(xs, first), Create(maxX))
                & LessThan(Create(ys, first), Create(maxY))
                & LessThan(Create(zs, first), Create(maxZ));
            foreach (var lane in LaneSet.Where(reachesIn))
            {
                var j = first + lane;
                if (TryAddCorner(double.MaxNative(y, ys[j]), double.MaxNative(z, zs[j])))
                {
                    var nextX = double.MaxNative(sweptTo, xs[j]);
                    volume += area * (nextX - sweptTo);
                    sweptTo = nextX;
                    area = UndominatedArea(y, z, maxY, maxZ);
                }
            }
        }

        xs[i] = x;
        return volume + (area * (maxX - sweptTo));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Least(Vector512<double> lanes)
    {
        var four = Vector256.MinNative(lanes.GetLower(), lanes.GetUpper());
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return double.MinNative(two[0], two[1]);
    }

    /// <summary>A point that is no worse in two costs cuts the region off along the third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double X, double Y, double Z) FarCorner(double x, double y, double z)
    {
        var otherXs = MemoryMarshal.Cast<double, Vector512<double>>(xs.AsSpan());
        var otherYs = MemoryMarshal.Cast<double, Vector512<double>>(ys.AsSpan());
        var otherZs = MemoryMarshal.Cast<double, Vector512<double>>(zs.AsSpan());
        var far = Create(reference);
        var maxX = far;
        var maxY = far;
        var maxZ = far;
        for (var block = 0; block < otherXs.Length; block++)
        {
            var exists = Vector512.Equals(otherXs[block], otherXs[block]);
            var inX = LessThanOrEqual(otherXs[block], Create(x));
            var inY = LessThanOrEqual(otherYs[block], Create(y));
            var inZ = LessThanOrEqual(otherZs[block], Create(z));
            maxX = MinNative(maxX, ConditionalSelect(exists & inY & inZ, otherXs[block], far));
            maxY = MinNative(maxY, ConditionalSelect(inX & inZ, otherYs[block], far));
            maxZ = MinNative(maxZ, ConditionalSelect(inX & inY, otherZs[block], far));
        }

        // Scaling may have rounded two points to one, which then has no volume of its own.
        return (Math.Max(x, Least(maxX)), Math.Max(y, Least(maxY)), Math.Max(z, Least(maxZ)));
    }

    /// <summary>Returns false if the staircase dominates the corner already.</summary>
    private bool TryAddCorner(double y, double z)
    {
        var from = 0;
        for (; from < _corners && _staircase[from].Y <= y; from++)
        {
            if (_staircase[from].Z <= z)
            {
                return false;
            }
        }

        if (from > 0 && _staircase[from - 1].Y == y)
        {
            from--;
        }

        var to = from;
        while (to < _corners && _staircase[to].Z >= z)
        {
            to++;
        }

        _staircase.AsSpan(to, _corners - to).CopyTo(_staircase.AsSpan(from + 1));
        _staircase[from] = (y, z);
        _corners += 1 - (to - from);
        return true;
    }

    private double UndominatedArea(double fromY, double fromZ, double toY, double toZ)
    {
        var area = 0.0;
        var y = fromY;
        var z = toZ;
        foreach (var corner in _staircase.AsSpan(0, _corners))
        {
            area += (corner.Y - y) * (z - fromZ);
            y = corner.Y;
            z = corner.Z;
        }

        return area + ((toY - y) * (z - fromZ));
    }
}
