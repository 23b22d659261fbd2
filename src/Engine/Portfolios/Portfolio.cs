using SwarmOrleans.Engine.Local;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Portfolios;

/// <summary>
/// Runs the members of a <see cref="Lineup"/> by turns, each restarting as it is spent. They share the best point, and whoever
/// improves on it gets more of the budget. A polish descends from each new best point, and from where each run has ended.
/// </summary>
[GenerateSerializer, Alias("portfolio")]
internal sealed class Portfolio(Setup setup) : IOptimizer
{
    /// <summary>A smaller gain on the best cost, as a share of it, earns no budget.</summary>
    private const double Progress = 1e-7;

    [Id(0)] private readonly Setup _setup = setup;
    [Id(1)] private readonly Seat[] _seats = [.. Lineup.For(setup).Select(member => new Seat(member.Member, member.Share))];
    [Id(2)] private readonly Queue<(int Seat, Block Points, int Count)> _out = [];
    [Id(3)] private double[]? _best;
    [Id(4)] private Score _bestScore = Score.Invalid;

    /// <summary>The best score when the polish last began from it, or a descent reached it.</summary>
    [Id(5)] private Score _polishedScore = Score.Invalid;

    /// <summary>Where a run ended, if the polish has yet to try from there.</summary>
    [Id(6)] private double[]? _rough;
    [Id(7)] private long _asked;
    [Id(8)] private long _told;

    /// <summary>The debt of the member that went last. One that has been waiting starts from here, so that it cannot save up.</summary>
    [Id(9)] private double _now;
    [Id(10)] private int _suggestions;
    [Id(11)] private readonly Basins _basins = new();

    /// <summary>It has no passes of its own, so it counts a fixed number of evaluations as one.</summary>
    public long Iterations => _told / Math.Clamp(_setup.Horizon / 1_000, Block.Lanes, 80);

    public bool CanAsk => _asked - _told < Width(_setup) && Next() is not null;

    private Seat Sampler => _seats[0];

    private int N => _setup.Box.Free.Length + 1;

    /// <summary>Whether what is left of the budget is about enough for a last polish. With more budget, the end comes again.</summary>
    private bool IsEnding => _setup.Horizon - (_asked % _setup.Horizon) <= Math.Min(_setup.Horizon / 10, 100L * N);

    /// <summary>How many points it keeps out at most. On a small budget they are few, since each is chosen blind to the others.</summary>
    public static int Width(Setup setup) => (int)Math.Clamp(setup.Horizon / 20, Block.Lanes, int.MaxValue);

    public void Suggest(double[] point)
    {
        _suggestions++;
        (Sampler.Run ?? Begin(Sampler)).Suggest(point);
    }

    public Batch Ask()
    {
        var seat = Next()!;
        var run = seat.Run ?? Begin(seat);
        run.Rival = _bestScore;
        var (points, count, _) = run.Ask();

        var isSuggested = _suggestions > 0;
        (_asked, _suggestions) = (_asked + count, Math.Max(0, _suggestions - count));
        _now = seat.Debt = Math.Max(_now, seat.Debt);
        seat.Charge(count, memory: 50 * N);
        _out.Enqueue((Array.IndexOf(_seats, seat), points, count));
        return new Batch(points, count, new Origin(isSuggested ? Member.None : seat.Member));
    }

    public void Tell(in Scores scores, Block measures)
    {
        var (index, points, count) = _out.Dequeue();
        var (seat, run) = (_seats[index], _seats[index].Run!);
        _told += count;
        if (scores.BestBeating(_bestScore) is { } lane)
        {
            if (Gains(scores[lane], _bestScore))
            {
                seat.Reward();
            }

            (_best, _bestScore) = (points.Point(lane), scores[lane]);
            _polishedScore = run is Descent ? _bestScore : _polishedScore;
        }

        run.Tell(scores, measures);
        if (run is { IsSpent: true, IsIdle: true })
        {
            (seat.Run, _rough) = (null, seat.Member is Member.Cmaes or Member.De ? run.Best?.Point : _rough);
            if (run is Descent { Best: { } bottom })
            {
                _basins.Add(bottom, _setup.Box);
            }
        }
    }

    public double Diversity() => _seats.Max(seat => seat.Run is { Iterations: > 0 } run ? run.Diversity() : 0);

    private static bool Gains(Score one, Score other) =>
        one.Beats(other.IsFeasible ? other with { Cost = other.Cost - (Progress * Math.Abs(other.Cost)) } : other);

    private Seat? Next()
    {
        // The others begin from the sample's best point, so they wait for it.
        if (_suggestions > 0 || _best is null || Sampler is { Runs: 1, Run.Iterations: 0 })
        {
            return Sampler.Run?.CanAsk == false ? null : Sampler;
        }

        Seat? next = null;
        foreach (var seat in _seats)
        {
            if (!HasWork(seat))
            {
                continue;
            }

            if (seat.Member == Member.Polish && IsEnding)
            {
                return seat;
            }

            next = next is null || seat.Debt < next.Debt ? seat : next;
        }

        return next;
    }

    private bool HasWork(Seat seat) => seat.Member switch
    {
        Member.Sample => false,
        _ when seat.Run is { } run => run.CanAsk,
        Member.Polish => _rough is not null || Gains(_bestScore, _polishedScore),
        Member.Surrogate => _asked < _setup.Horizon,
        _ => true,
    };

    private RoundOptimizer Begin(Seat seat)
    {
        if (seat.Member != Member.Polish)
        {
            return seat.Run = Lineup.Begin(seat.Member, seat.Runs++, _setup, _best, _basins);
        }

        var start = _rough;
        if (Gains(_bestScore, _polishedScore))
        {
            (start, _polishedScore) = (_best, _bestScore);
        }

        _rough = ReferenceEquals(start, _rough) ? null : _rough;
        return seat.Run = new Descent(_setup, start!);
    }
}
