using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>
/// The violations and costs of a list of points, laid out so that one point is compared with eight of them at once.
/// Dominance is weak, as in <see cref="ParetoDominance"/>.
/// </summary>
/// <param name="epsilon">See <see cref="Score.Relax"/>.</param>
internal sealed class DominanceTable(int objectives, double epsilon = 0)
{
    /// <summary>
    /// For each block of points, a row of violations and then a row for each cost. An unused lane has a violation of
    /// NaN, with which no comparison holds.
    /// </summary>
    private readonly List<Vector512<double>> _rows = [];

    private int _count;

    public static DominanceTable Of(IEnumerable<ScoredPoint> points, int objectives, double epsilon = 0)
    {
        var table = new DominanceTable(objectives, epsilon);
        foreach (var point in points)
        {
            table.Add(point);
        }

        return table;
    }

    public void Add(ScoredPoint point)
    {
        while (_rows.Count < VectorBlock.CountFor(_count + 1) * (1 + objectives))
        {
            _rows.Add(Create(double.NaN));
        }

        ValueAt(_count, row: 0) = point.Score.Relax(epsilon).Violation;
        for (var k = 0; k < objectives; k++)
        {
            ValueAt(_count, 1 + k) = point.Costs[k];
        }

        _count++;
    }

    /// <summary>Removes a point, and moves the last one into its place.</summary>
    public void ReplaceWithLast(int index)
    {
        _count--;
        for (var row = 0; row <= objectives; row++)
        {
            ValueAt(index, row) = ValueAt(_count, row);
        }

        ValueAt(_count, row: 0) = double.NaN;
    }

    /// <summary>Whether any point of the table dominates the one with this score and these costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Dominates(Score score, ReadOnlySpan<double> costs)
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        var violation = Create(score.Relax(epsilon).Violation);
        for (var first = rows.Length - 1 - objectives; first >= 0; first -= 1 + objectives)
        {
            var isNoWorse = Vector512.Equals(rows[first], violation);
            for (var k = 0; k < costs.Length; k++)
            {
                isNoWorse &= LessThanOrEqual(rows[first + 1 + k], Create(costs[k]));
            }

            if (LaneSet.Where(isNoWorse | LessThan(rows[first], violation)).Any)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The index of the first point that this one dominates, from an index on. Null if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? FindDominatedBy(ScoredPoint point, int from = 0)
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        var violation = Create(point.Score.Relax(epsilon).Violation);
        for (var block = from / VectorBlock.Lanes; block < VectorBlock.CountFor(_count); block++)
        {
            var first = block * (1 + objectives);
            var isNoBetter = Vector512.Equals(rows[first], violation);
            for (var k = 0; k < objectives; k++)
            {
                isNoBetter &= GreaterThanOrEqual(rows[first + 1 + k], Create(point.Costs[k]));
            }

            foreach (var lane in LaneSet.Where(isNoBetter | GreaterThan(rows[first], violation)))
            {
                var index = (block * VectorBlock.Lanes) + lane;
                if (index >= from)
                {
                    return index;
                }
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double ValueAt(int index, int row)
    {
        var (block, lane) = Math.DivRem(index, VectorBlock.Lanes);
        var values = MemoryMarshal.Cast<Vector512<double>, double>(CollectionsMarshal.AsSpan(_rows));
        return ref values[(((block * (1 + objectives)) + row) * VectorBlock.Lanes) + lane];
    }
}
