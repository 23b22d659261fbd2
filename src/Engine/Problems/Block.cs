using System.Numerics;
using System.Runtime.CompilerServices;

namespace SwarmOrleans.Engine.Problems;

/// <summary>
/// Eight points side by side: all their first coordinates, then all their second ones. One vector instruction thus
/// serves several points, and any scalar formula vectorises as written.
/// </summary>
[GenerateSerializer, Alias("block")]
internal readonly struct Block(int dimensions)
{
    /// <summary>Fixed, and not the processor's vector width, because results and checkpoints depend on it.</summary>
    public const int Lanes = 8;

    [Id(0)] private readonly double[] _coordinates = new double[dimensions * Lanes];

    public int Dimensions => _coordinates.Length / Lanes;

    public ref double this[int lane, int dimension] => ref _coordinates[(dimension * Lanes) + lane];

    /// <summary>How many blocks hold this many points.</summary>
    public static int Holding(int points) => (points + Lanes - 1) / Lanes;

    /// <summary>One coordinate of the points from <paramref name="lane"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Load(int lane, int dimension) => new(_coordinates, (dimension * Lanes) + lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int lane, int dimension, Vector<double> values) => values.CopyTo(_coordinates, (dimension * Lanes) + lane);

    public void CopyTo(Block other) => _coordinates.AsSpan().CopyTo(other._coordinates);

    public void Read(int lane, Span<double> point)
    {
        for (var dimension = 0; dimension < point.Length; dimension++)
        {
            point[dimension] = this[lane, dimension];
        }
    }

    public void Write(int lane, ReadOnlySpan<double> point)
    {
        for (var dimension = 0; dimension < point.Length; dimension++)
        {
            this[lane, dimension] = point[dimension];
        }
    }
}
