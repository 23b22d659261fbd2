using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Optimizers;

/// <summary>Measures how widely a population is spread.</summary>
internal static class PopulationDiversity
{
    /// <summary>The mean distance of the points from their centre, or 0 if there are none.</summary>
    public static double MeanDistance(double[][] points, SearchBox box) =>
        points is [] ? 0 : MeanDistance(VectorBlock.Pack(points), points.Length, box.Ranges);

    /// <summary>
    /// The mean distance of the first <paramref name="count"/> points in the blocks from their centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MeanDistance(VectorBlock[] blocks, int count, CoordinateRange[] ranges)
    {
        // Distances are taken in units of the widest range, so that their squares cannot overflow.
        var unit = 1.0;
        foreach (var range in ranges)
        {
            unit = Math.Max(unit, range.Width);
        }

        var used = blocks.AsSpan(0, VectorBlock.CountFor(count));
        var center = ArrayPool<double>.Shared.Rent(ranges.Length);
        for (var d = 0; d < ranges.Length; d++)
        {
            var sums = Vector512<double>.Zero;
            for (var i = 0; i < used.Length; i++)
            {
                sums += used[i].Rows[d] & LaneSet.First(count - (i * VectorBlock.Lanes)).Mask;
            }

            center[d] = VectorMath.SumOfLanes(sums) / count;
        }

        var distances = Vector512<double>.Zero;
        for (var i = 0; i < used.Length; i++)
        {
            var squares = Vector512<double>.Zero;
            for (var d = 0; d < ranges.Length; d++)
            {
                var offset = (used[i].Rows[d] - Vector512.Create(center[d])) * (1 / unit);
                squares += offset * offset;
            }

            distances += Vector512.Sqrt(squares) & LaneSet.First(count - (i * VectorBlock.Lanes)).Mask;
        }

        ArrayPool<double>.Shared.Return(center);
        return VectorMath.SumOfLanes(distances) / count * unit;
    }
}
