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

    /// <summary>Where a checkpoint of 0.1.0 has <see cref="_differences"/>, output by output.</summary>
    [Id(4)]
    private double[][]? _differencesByOutput;

    /// <summary>The denominators: the distance covered along each variable.</summary>
    [Id(5)]
    private readonly double[] _distances = new double[offsets.Length];

    /// <summary>The numerators: for each variable in turn, the change of each output along it.</summary>
    [Id(6)]
    private double[]? _differences = new double[offsets.Length * center.Outputs.Length];

    /// <summary>The number of its points.</summary>
    public int Size => _pointsPerVariable * _offsets.Length;

    private double[] Differences => _differences ??= UpgradeDifferences();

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
        var center = _center.Outputs;
        var outputs = result.Outputs.Coordinates[result.Lane..];
        var differences = Differences.AsSpan(i * center.Length, center.Length);
        for (var k = 0; k < center.Length; k++)
        {
            differences[k] += sign * (outputs[k * VectorBlock.Lanes] - center[k]);
        }
    }

    /// <summary>One gradient for each output.</summary>
    public double[][] Gradients()
    {
        var differences = Differences;
        var gradients = new double[_center.Outputs.Length][];
        for (var k = 0; k < gradients.Length; k++)
        {
            gradients[k] = new double[_offsets.Length];
            for (var i = 0; i < _offsets.Length; i++)
            {
                gradients[k][i] = FiniteOrZero(differences[(i * gradients.Length) + k] / _distances[i]);
            }
        }

        return gradients;
    }

    /// <summary>
    /// For each variable, the derivatives of the outputs from this one on, in the variable's own unit.
    /// </summary>
    public double[][] JacobianColumns(int firstOutput)
    {
        var outputs = _center.Outputs.Length;
        var columns = new double[_offsets.Length][];
        for (var i = 0; i < columns.Length; i++)
        {
            var factor = 1 / (_distances[i] * _box[_box.ContinuousDimensions[i]].UnitLength);
            columns[i] = Differences[((i * outputs) + firstOutput)..((i + 1) * outputs)];
            foreach (ref var slope in columns[i].AsSpan())
            {
                slope = FiniteOrZero(slope * factor);
            }
        }

        return columns;
    }

    private static double FiniteOrZero(double slope) => double.IsFinite(slope) ? slope : 0;

    private double[] UpgradeDifferences()
    {
        var byOutput = _differencesByOutput!;
        _differencesByOutput = null;
        return [.. _offsets.SelectMany((_, i) => byOutput.Select(row => row[i]))];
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
