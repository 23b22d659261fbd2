using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>The efficient non-dominated sort with binary search of Zhang, Tian, Cheng and Jin (2015).</summary>
public static class NondominatedSorting
{
    /// <summary>
    /// Each front is in lexicographic order of the costs. Of two equal points, the second goes into a later front.
    /// </summary>
    /// <param name="epsilon">See <see cref="Score.Relax"/>.</param>
    public static List<List<ScoredPoint>> SortIntoFronts(ScoredPoint[] points, double epsilon)
    {
        List<Front> fronts = [];
        foreach (var i in LexicographicOrder(points, epsilon))
        {
            var rank = FirstFrontNotDominating(points[i], fronts);
            if (rank == fronts.Count)
            {
                fronts.Add(new Front(points[i].Costs.Length, epsilon));
            }

            fronts[rank].Add(points[i]);
        }

        return fronts.ConvertAll(front => front.Points);
    }

    /// <summary>The indices by violation, then by the first cost, then by the second, and so on.</summary>
    public static int[] LexicographicOrder(ScoredPoint[] points, double epsilon)
    {
        var keys = Array.ConvertAll(points, point => new Score(point.Costs[0], point.Score.Relax(epsilon).Violation));
        var order = ScoreRanking.Of(keys, epsilon: 0);
        for (int from = 0, to = 1; from < order.Length; from = to++)
        {
            while (to < order.Length && keys[order[to]] == keys[order[from]])
            {
                to++;
            }

            if (to > from + 1)
            {
                order.AsSpan(from..to).Sort(CompareTied);
            }
        }

        return order;

        int CompareTied(int one, int other) =>
            points[one].Costs.AsSpan().SequenceCompareTo(points[other].Costs) is not 0 and var byCosts
                ? byCosts
                : one - other;
    }

    /// <summary>If a front dominates a point, so do all earlier fronts. That allows a binary search.</summary>
    private static int FirstFrontNotDominating(ScoredPoint point, List<Front> fronts)
    {
        var low = 0;
        var high = fronts.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (fronts[middle].Dominates(point))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>One front, to which points are added in lexicographic order.</summary>
    private sealed class Front(int objectives, double epsilon)
    {
        /// <summary>
        /// Null with two costs, where the last point has the least second cost, and so decides alone.
        /// </summary>
        private readonly DominanceTable? _table = objectives > 2 ? new(objectives, epsilon) : null;

        public List<ScoredPoint> Points { get; } = [];

        public void Add(ScoredPoint point)
        {
            Points.Add(point);
            _table?.Add(point);
        }

        public bool Dominates(ScoredPoint point) =>
            _table?.Dominates(point.Score, point.Costs) ?? Points[^1].WeaklyDominates(point, epsilon);
    }
}
