using System.Runtime.CompilerServices;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>
/// Pareto dominance. As with one objective, the smaller violation wins before any costs are compared.
/// </summary>
public static class ParetoDominance
{
    /// <summary>Whether the first point is no worse than the second in any cost.</summary>
    public static bool WeaklyDominates(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        for (var k = 0; k < one.Length; k++)
        {
            if (one[k] > other[k])
            {
                return false;
            }
        }

        return true;
    }

    /// <param name="epsilon">See <see cref="Score.Relax"/>.</param>
    public static bool WeaklyDominates(this ScoredPoint one, ScoredPoint other, double epsilon = 0)
    {
        var violation = one.Score.Relax(epsilon).Violation;
        var otherViolation = other.Score.Relax(epsilon).Violation;
        return violation < otherViolation || (violation == otherViolation && WeaklyDominates(one.Costs, other.Costs));
    }

    /// <summary>
    /// The set coverage of Zitzler and Thiele (1999): the share of the others that these points dominate.
    /// </summary>
    public static double Coverage(IReadOnlyList<double[]> these, IReadOnlyList<double[]> others)
    {
        var dominated = others.Count(other =>
            these.Any(one => WeaklyDominates(one, other) && !WeaklyDominates(other, one))
        );
        return others.Count == 0 ? 0 : (double)dominated / others.Count;
    }

    /// <summary>The least and the greatest value of each cost.</summary>
    public static (double[] Ideal, double[] Nadir) IdealAndNadir(IReadOnlyList<double[]> costs)
    {
        var ideal = costs[0].ToArray();
        var nadir = costs[0].ToArray();
        foreach (var point in costs)
        {
            for (var k = 0; k < point.Length; k++)
            {
                ideal[k] = Math.Min(ideal[k], point[k]);
                nadir[k] = Math.Max(nadir[k], point[k]);
            }
        }

        return (ideal, nadir);
    }

    /// <summary>Scales each cost from 0 at its least to 1 at its greatest. A constant cost becomes 0.</summary>
    public static double[][] Normalize(IReadOnlyList<double[]> costs)
    {
        var (ideal, nadir) = IdealAndNadir(costs);
        return [.. costs.Select(point => Normalize(point, ideal, nadir))];
    }

    public static double[] Normalize(double[] costs, double[] ideal, double[] nadir)
    {
        var normalized = new double[costs.Length];
        for (var k = 0; k < normalized.Length; k++)
        {
            normalized[k] = Normalize(costs[k], ideal[k], nadir[k]);
        }

        return normalized;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normalize(double cost, double least, double greatest)
    {
        // Differences of halves cannot overflow.
        var halfRange = (greatest / 2) - (least / 2);
        return halfRange > 0 ? ((cost / 2) - (least / 2)) / halfRange : 0;
    }

    /// <summary>The index of the point that is nearest to the ideal point, once the costs are normalised.</summary>
    public static int IndexOfCompromise(IReadOnlyList<double[]> costs) =>
        Normalize(costs).Index().MinBy(point => VectorMath.Dot(point.Item, point.Item)).Index;
}
