using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Fronts;

/// <summary>
/// The non-dominated points found so far, up to a limit. It collects twice that many before it truncates them, which is
/// quicker and leaves a better choice. Until a point is feasible, it holds the points with the least violation.
/// </summary>
[GenerateSerializer, Alias("archive")]
public sealed class ParetoArchive(int size)
{
    public const int DefaultSize = 100;

    [Id(0)]
    private readonly int _size = size;

    [Id(1)]
    private List<PointWithOrigin> _points = [];

    [NonSerialized]
    private List<PointWithOrigin>? _truncated;

    /// <summary>Of the same points, in the same order.</summary>
    [NonSerialized]
    private DominanceTable? _table;

    /// <summary>The Pareto front, in lexicographic order of the costs.</summary>
    public IReadOnlyList<PointWithOrigin> Front => _truncated ??= Truncate();

    public int Count => Math.Min(_points.Count, _size);

    public ParetoArchive Copy() => new(_size) { _points = [.. _points] };

    public ParetoArchive Copy(Predicate<PointWithOrigin> keep) => new(_size) { _points = _points.FindAll(keep) };

    public void Clear()
    {
        _points = [];
        _truncated = null;
        _table = null;
    }

    /// <summary>Adds the point unless it is dominated.</summary>
    /// <returns>Whether that was progress: the point displaced another, or the archive was not yet full.</returns>
    public bool Offer(in LaneResult result, long number, PointOrigin origin, bool isExact = false)
    {
        Span<double> costs = stackalloc double[result.Objectives];
        result.Outputs.Read(result.Lane, costs);
        if (!Admits(result.Score, costs))
        {
            return false;
        }

        return Add(new PointWithOrigin(result.ToScoredPoint(), number, origin) { IsExact = isExact });
    }

    /// <summary>Adds the point unless it is dominated.</summary>
    public void Offer(PointWithOrigin point)
    {
        if (Admits(point.Scored.Score, point.Scored.Costs))
        {
            Add(point);
        }
    }

    private bool Admits(Score score, ReadOnlySpan<double> costs)
    {
        _table ??= DominanceTable.Of(_points.Select(point => point.Scored), costs.Length);
        return score.IsValid && !_table.Dominates(score, costs);
    }

    private bool Add(PointWithOrigin point)
    {
        var isProgress = _points.Count < _size;
        var table = _table!;
        var from = 0;
        while (table.FindDominatedBy(point.Scored, from) is { } dominated)
        {
            table.ReplaceWithLast(dominated);
            _points[dominated] = _points[^1];
            _points.RemoveAt(_points.Count - 1);
            from = dominated;
            isProgress = true;
        }

        table.Add(point.Scored);
        _points.Add(point);
        _truncated = null;
        if (_points.Count >= 2 * _size)
        {
            _points = [.. Front];
            _table = null;
        }

        return isProgress;
    }

    private List<PointWithOrigin> Truncate()
    {
        var order = NondominatedSorting.LexicographicOrder([.. _points.Select(point => point.Scored)], epsilon: 0);
        return FrontTruncation.Keep([.. order.Select(i => _points[i])], point => point.Scored.Costs, _size);
    }
}
