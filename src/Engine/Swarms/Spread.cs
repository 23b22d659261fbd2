using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>Measures how widely a swarm is spread.</summary>
internal static class Spread
{
    /// <summary>The mean distance of the first <paramref name="count"/> particles from their centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MeanDistance(Flock[] flocks, int count, Interval[] box)
    {
        // Distances are taken in units of the widest side, so that their squares cannot overflow.
        var unit = 1.0;
        foreach (var side in box)
        {
            unit = Math.Max(unit, side.Width);
        }

        var centre = ArrayPool<double>.Shared.Rent(box.Length);
        for (var d = 0; d < box.Length; d++)
        {
            centre[d] = Mean(flocks, count, d);
        }

        var total = 0.0;
        for (var first = 0; first < count; first += Vector<double>.Count)
        {
            var positions = flocks[first / Block.Lanes].Positions;
            var squares = Vector<double>.Zero;
            for (var d = 0; d < box.Length; d++)
            {
                var offset = (positions.Load(first % Block.Lanes, d) - Vector.Create(centre[d])) * (1 / unit);
                squares += offset * offset;
            }

            for (var i = 0; i < Math.Min(Vector<double>.Count, count - first); i++)
            {
                total += Math.Sqrt(squares[i]);
            }
        }

        ArrayPool<double>.Shared.Return(centre);
        return total / count * unit;
    }

    /// <summary>Sums lane by lane and then across, so that the order is the same at every vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Mean(Flock[] flocks, int count, int dimension)
    {
        var (full, rest) = Math.DivRem(count, Block.Lanes);
        var total = 0.0;
        for (var lane = 0; lane < Block.Lanes; lane += Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            foreach (var flock in flocks.AsSpan(0, full))
            {
                sums += flock.Positions.Load(lane, dimension);
            }

            for (var i = 0; i < Vector<double>.Count; i++)
            {
                total += sums[i];
            }
        }

        for (var lane = 0; lane < rest; lane++)
        {
            total += flocks[full].Positions[lane, dimension];
        }

        return total / count;
    }
}
