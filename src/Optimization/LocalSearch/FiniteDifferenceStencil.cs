using System.Runtime.CompilerServices;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// The points around an iterate from which finite differences estimate the gradient of each output. Gradients are in
/// the continuous variables, per unit length of each range.
/// </summary>
/// <param name="offsets">How far to step along each continuous dimension.</param>
/// <param name="isCentral">Whether to step both ways, which costs twice as much and is far more accurate.</param>
[GenerateSerializer, Alias("stencil")]
internal sealed class FiniteDifferenceStencil(SearchBox box, Iterate center, double[] offsets, bool isCentral)
{
    [Id(0)]
    private readonly SearchBox _box = box;

    [Id(1)]
    private readonly Iterate _center = center;

    [Id(2)]
    private readonly double[] _offsets = offsets;

    [Id(3)]
    private readonly int _pointsPerVariable = isCentral ? 2 : 1;

    /// <summary>The numerators: for each output, its change along each variable.</summary>
    [Id(4)]
    private readonly double[][] _differences = Zeros(center.Outputs.Length, offsets.Length);

    /// <summary>The denominators: the distance covered along each variable.</summary>
    [Id(5)]
    private readonly double[] _distances = new double[offsets.Length];

    /// <summary>The number of its points.</summary>
    public int Size => _pointsPerVariable * _offsets.Length;

    public void Propose(int index, Span<double> point)
    {
        _center.Point.CopyTo(point);
        var (dimension, value) = ChangeAt(index);
        point[dimension] = value;
    }

    /// <summary>Writes some of its points into a block, and its centre into the other lanes.</summary>
    public void Propose(int first, int count, VectorBlock points)
    {
        points.Fill(lane: 0, _center.Point);
        for (var lane = 0; lane < count; lane++)
        {
            var (dimension, value) = ChangeAt(first + lane);
            points[lane, dimension] = value;
        }
    }

    /// <summary>A point without a value is left out, so that the difference is one-sided there, or else zero.</summary>
    public void Observe(int index, in LaneResult result)
    {
        var i = VariableOf(index);
        var d = _box.ContinuousDimensions[i];
        var offset = result.Points[result.Lane, d] - _center.Point[d];
        if (!result.Score.IsValid || offset == 0)
        {
            return;
        }

        _distances[i] += Math.Abs(offset) / _box[d].UnitLength;
        var sign = Math.CopySign(1, offset);
        for (var k = 0; k < _differences.Length; k++)
        {
            _differences[k][i] += sign * (result.Output(k) - _center.Outputs[k]);
        }
    }

    /// <summary>One gradient for each output. They are computed in place, so this may be called only once.</summary>
    public double[][] Gradients()
    {
        foreach (var row in _differences)
        {
            for (var i = 0; i < row.Length; i++)
            {
                var slope = row[i] / _distances[i];
                row[i] = double.IsFinite(slope) ? slope : 0;
            }
        }

        return _differences;
    }

    private static double[][] Zeros(int rows, int columns)
    {
        var zeros = new double[rows][];
        foreach (ref var row in zeros.AsSpan())
        {
            row = new double[columns];
        }

        return zeros;
    }

    /// <summary>The one coordinate in which a point differs from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Dimension, double Value) ChangeAt(int index)
    {
        var i = VariableOf(index);
        var d = _box.ContinuousDimensions[i];
        var x = _center.Point[d];
        var offset = _offsets[i];
        var isBackward = _pointsPerVariable == 2 ? index % 2 == 1 : x + offset > _box[d].High;
        return (d, _box[d].Clamp(isBackward ? x - offset : x + offset));
    }

    private int VariableOf(int index) => _pointsPerVariable == 2 ? index / 2 : index;
}
