using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Games;

/// <summary>
/// Looks for a deviation along one line through a player's whole range. It tries an even grid, every order of
/// magnitude, every distance from the current decision, and the other players' values. Then it bisects the edges of
/// plateaus, since a profit that is 0 where nobody buys is often highest just beside them.
/// </summary>
/// <param name="range">The range along the line.</param>
/// <param name="current">The position of the current decision on the line.</param>
/// <param name="decisionAt">Returns the decision at a position on the line.</param>
internal sealed class DeviationLineScan(CoordinateRange range, double current, Func<double, double[]> decisionAt)
{
    /// <summary>The magnitudes go down to this share of the range, or of 1 if the range is larger.</summary>
    private const double MinMagnitudeShare = 1e-15;

    /// <summary>Positions that differ by less than this share of their magnitude are not told apart.</summary>
    private const double RelativeResolution = 1e-6;

    /// <summary>Another player's value is undercut and outbid by this share of it.</summary>
    private const double UndercutShare = 1e-7;

    /// <summary>Random search covers this many discrete values well enough.</summary>
    private const int MaxValuesWithoutScan = 16;

    private const int MaxOtherValues = 3;
    private const int MaxEdges = 2;

    private readonly SortedList<double, Score> _tried = [];

    /// <summary>The best position that was tried. Of equal ones, it is the nearest to the current position.</summary>
    public (double Position, Score Score) Best
    {
        get
        {
            if (_tried.Count == 0)
            {
                return (current, Score.Invalid);
            }

            var best = _tried.MinBy(one => (one.Value, Math.Abs(one.Key - current)));
            return (best.Key, best.Value);
        }
    }

    /// <summary>The most evaluations that it takes.</summary>
    public static int Cost(GameSolverOptions options) => options.IsCostly ? 80 : 240;

    public static bool Supports(CoordinateRange range) =>
        range.IsFree
        && range.Kind != CoordinateKind.RandomKey
        && (range.Step == 0 || range.Width > MaxValuesWithoutScan);

    /// <param name="otherValues">
    /// The values of other players' variables, which matter in a war of prices or bids.
    /// </param>
    public IEnumerable<PayoffQuerySequence> Run(
        PlayerTurnRunner turn,
        PlayerSubproblem subproblem,
        IEnumerable<double> otherValues
    )
    {
        // The first round takes a little over half of the evaluations, and bisection the rest.
        var remaining = Cost(turn.Options);
        var positions = Grid(remaining / 15)
            .Concat(Magnitudes(remaining / 3))
            .Concat(Distances(remaining / 20))
            .Concat(Around(otherValues));
        while (Untried(positions.Prepend(current), remaining) is [_, ..] round && turn.RemainingEvaluations > 0)
        {
            var pending = new Queue<double>(round);
            yield return turn.Evaluate(round.Select(decisionAt), subproblem, result =>
                _tried[pending.Dequeue()] = StrictScore(turn, result)
            );
            remaining -= round.Length;
            positions = Midpoints();
        }
    }

    /// <summary>Tiny steps can gain from the least tolerance in a constraint, so here a step may use none.</summary>
    private static Score StrictScore(PlayerTurnRunner turn, in LaneResult result)
    {
        var addedExcess = 0.0;
        foreach (var (k, constraint) in turn.Player.Constraints.Index())
        {
            var before = turn.Outputs[k + 1];
            var after = result.Output(k + 1);
            addedExcess += constraint.IsEquality ? Math.Abs(after - before) : Math.Max(0, after - Math.Max(before, 0));
        }

        return result.Score.IsFeasible ? result.Score with { Violation = addedExcess } : result.Score;
    }

    private static IEnumerable<double> Geometric(double from, double to, int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => Math.Exp(VectorMath.Lerp(Math.Log(from), Math.Log(to), (i + 0.5) / count)));

    private double[] Untried(IEnumerable<double> positions, int maxCount)
    {
        var allowed = positions.Select(position => range.Round(range.Clamp(position))).Distinct();
        return [.. allowed.Where(position => !_tried.ContainsKey(position)).Take(maxCount)];
    }

    private IEnumerable<double> Grid(int count) =>
        Enumerable.Range(0, count + 1).Select(i => i == count ? range.High : range.Low + (range.Width * i / count));

    /// <summary>
    /// Evenly spaced in the logarithm, on each side of the anchor that the range has. Half of them lie between a
    /// thousandth and a million times the scale.
    /// </summary>
    private IEnumerable<double> Magnitudes(int count)
    {
        double[] ends = [range.High - range.Anchor, range.Low - range.Anchor];
        double[] signs = [.. ends.Where(end => end != 0).Select(end => (double)Math.Sign(end))];
        var scale = range.Scale > 0 ? range.Scale : range.MaxMagnitude;
        var resolution = Math.Max(range.Step, RelativeResolution * Math.Abs(range.Anchor));
        var smallest = Math.Max(MinMagnitudeShare * Math.Min(scale, 1), resolution);
        var each = count / signs.Length / 2;
        var all = Geometric(smallest, range.MaxMagnitude, each);
        var nearScale = Geometric(Math.Max(smallest, 1e-3 * scale), Math.Min(range.MaxMagnitude, 1e6 * scale), each);
        return all.Concat(nearScale).SelectMany(magnitude => signs.Select(sign => range.Anchor + (sign * magnitude)));
    }

    /// <summary>
    /// Steps from the current position over nine decades, by 0.1%, 1% and 10% of it, and to the next integer.
    /// </summary>
    private IEnumerable<double> Distances(int count)
    {
        var longest = Math.Min(range.Width, Math.Max(Math.Abs(current), range.UnitLength / 10));
        double[] shares = [1e-3, 1e-2, 1e-1];
        return Geometric(Math.Max(1e-9 * longest, range.Step), longest, count)
            .Concat(shares.Select(share => share * Math.Abs(current)))
            .Append(range.Step)
            .SelectMany(distance => new[] { current - distance, current + distance });
    }

    private IEnumerable<double> Around(IEnumerable<double> otherValues)
    {
        var inRange = otherValues.Where(value => range.Low <= value && value <= range.High).Distinct();
        foreach (var value in inRange.OrderBy(value => Math.Abs(value - current)).Take(MaxOtherValues))
        {
            var step = Math.Max(range.Step, UndercutShare * Math.Abs(value));
            yield return value - step;
            yield return value;
            yield return value + step;
        }
    }

    /// <summary>
    /// The middles of the gaps at the edges of the best plateaus, and of those beside the best local minimum other than
    /// the current position. Gap i lies between the tried positions i and i + 1.
    /// </summary>
    private IEnumerable<double> Midpoints()
    {
        var scores = _tried.Values;
        var edges = Enumerable
            .Range(0, _tried.Count - 1)
            .Where(gap => IsWideEnough(gap) && !IsFlat(gap) && (IsFlat(gap - 1) || IsFlat(gap + 1)))
            .OrderBy(gap => IsFlat(gap - 1) ? scores[gap] : scores[gap + 1])
            .Take(MaxEdges);
        var minima = Enumerable
            .Range(1, Math.Max(0, _tried.Count - 2))
            .Where(i => scores[i].Beats(scores[i - 1]) && scores[i].Beats(scores[i + 1]))
            .Where(i => _tried.Keys[i] != current && (IsWideEnough(i - 1) || IsWideEnough(i)))
            .OrderBy(i => scores[i])
            .Take(1);
        var gaps = edges.Concat(minima.SelectMany(i => new[] { i - 1, i }));
        return [.. gaps.Select(gap => (_tried.Keys[gap] / 2) + (_tried.Keys[gap + 1] / 2))];
    }

    private bool IsFlat(int gap) => gap >= 0 && gap + 1 < _tried.Count && _tried.Values[gap] == _tried.Values[gap + 1];

    private bool IsWideEnough(int gap)
    {
        var from = _tried.Keys[gap];
        var to = _tried.Keys[gap + 1];
        return to - from > Math.Max(range.Step, RelativeResolution * Math.Max(Math.Abs(from), Math.Abs(to)));
    }
}
