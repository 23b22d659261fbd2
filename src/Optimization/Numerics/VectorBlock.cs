using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SwarmOrleans.Optimization.Numerics;

/// <summary>
/// Eight points in structure-of-arrays layout: one SIMD vector of their first coordinates, one of their second, and so
/// on. Each point is one lane, so any scalar formula vectorises as written. A processor with narrower registers
/// processes each vector in parts, with the same result.
/// </summary>
public readonly struct VectorBlock(int dimensions)
{
    public const int Lanes = 8;

    /// <summary>One vector for each dimension.</summary>
    public Vector512<double>[] Rows { get; } = new Vector512<double>[dimensions];

    /// <summary>All lanes of the first row, then all of the second, and so on.</summary>
    public Span<double> Coordinates => MemoryMarshal.Cast<Vector512<double>, double>(Rows.AsSpan());

    public ref double this[int lane, int dimension] => ref Coordinates[(dimension * Lanes) + lane];

    /// <summary>The number of blocks that this many points need.</summary>
    public static int CountFor(int points) => (points + Lanes - 1) / Lanes;

    /// <summary>Puts points of equal length into as many blocks as they need.</summary>
    public static VectorBlock[] Pack(ReadOnlySpan<double[]> points)
    {
        var blocks = new VectorBlock[CountFor(points.Length)];
        for (var i = 0; i < points.Length; i++)
        {
            var (block, lane) = Math.DivRem(i, Lanes);
            if (lane == 0)
            {
                blocks[block] = new VectorBlock(points[i].Length);
            }

            blocks[block].Fill(lane, points[i]);
        }

        return blocks;
    }

    public void CopyTo(VectorBlock other) => Rows.AsSpan().CopyTo(other.Rows);

    /// <summary>Copies the point in one lane to <paramref name="point"/>, as far as that is long.</summary>
    public void Read(int lane, Span<double> point)
    {
        var coordinates = Coordinates;
        for (var dimension = 0; dimension < point.Length; dimension++)
        {
            point[dimension] = coordinates[(dimension * Lanes) + lane];
        }
    }

    public double[] ToArray(int lane)
    {
        var point = new double[Rows.Length];
        Read(lane, point);
        return point;
    }

    /// <summary>
    /// Like <see cref="Write"/>, but a point for lane 0 goes into every lane. A block that is filled in order then has
    /// no stale points in its unused lanes.
    /// </summary>
    public void Fill(int lane, ReadOnlySpan<double> point)
    {
        if (lane > 0)
        {
            Write(lane, point);
            return;
        }

        for (var dimension = 0; dimension < point.Length; dimension++)
        {
            Rows[dimension] = Vector512.Create(point[dimension]);
        }
    }

    public void Write(int lane, ReadOnlySpan<double> point)
    {
        var coordinates = Coordinates;
        for (var dimension = 0; dimension < point.Length; dimension++)
        {
            coordinates[(dimension * Lanes) + lane] = point[dimension];
        }
    }
}
