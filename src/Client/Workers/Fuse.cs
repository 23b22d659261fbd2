namespace SwarmOrleans.Client.Workers;

/// <summary>
/// Tells a broken evaluator from one that merely fails on some points, before it has spent a job's budget on failures. It blows
/// when more points in a row have failed than the rate so far makes likely. Points count in the order of their start, since
/// failures may come at once where answers take an hour.
/// </summary>
/// <param name="points">How many the job had evaluated before.</param>
/// <param name="failed">How many of those were invalid.</param>
internal sealed class Fuse(long points, long failed)
{
    private const int ShortestRun = 24;
    private const double Unlikely = 1e-6;

    /// <summary>The weight of each new point in the rate, which so follows a search into rougher ground.</summary>
    private const double Weight = 0.03;

    /// <summary>Whether each failed; null while it runs.</summary>
    private readonly Dictionary<long, bool?> _unjudged = [];
    private double _rate = (failed + 9.0) / (points + 10);
    private long _started;

    /// <summary>The failures since the last answer.</summary>
    public int Run { get; private set; }

    public long Start()
    {
        lock (_unjudged)
        {
            _unjudged[_started] = null;
            return _started++;
        }
    }

    /// <summary>Returns whether it has blown.</summary>
    public bool End(long point, bool hasFailed)
    {
        lock (_unjudged)
        {
            _unjudged[point] = hasFailed;
            for (var oldest = _started - _unjudged.Count; _unjudged.GetValueOrDefault(oldest) is { } failure; oldest++)
            {
                _unjudged.Remove(oldest);
                (_rate, Run) = failure ? (_rate, Run + 1) : ((1 - ((1 - _rate) * Math.Pow(1 - Weight, Run))) * (1 - Weight), 0);
            }

            return Run >= ShortestRun && Math.Pow(_rate, Run) < Unlikely;
        }
    }
}
