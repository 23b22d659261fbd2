using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>One algorithm of a portfolio, with its present run and its claim on the budget.</summary>
[GenerateSerializer, Alias("seat")]
internal sealed class PortfolioMember(ProposerKind kind, double share)
{
    /// <summary>A member that has just improved on the best point gets this many times its share on top.</summary>
    private const double MaxBonus = 4;

    private const double RecentBonus = 1e-3;
    private const double NegligibleBonus = 1e-9;

    [Id(0)]
    private readonly double _share = share;

    /// <summary>
    /// 1 just after it has improved on the best point. It decays as the member spends more evaluations.
    /// </summary>
    [Id(1)]
    private double _bonusLevel;

    [Id(2)]
    public ProposerKind Kind { get; } = kind;

    /// <summary>Null between two runs.</summary>
    [Id(3)]
    public GenerationalOptimizer? Run { get; set; }

    /// <summary>How many runs it has begun.</summary>
    [Id(4)]
    public int Runs { get; set; }

    /// <summary>Its evaluations, each divided by its share at the time. The member with the least goes next.</summary>
    [Id(5)]
    public double VirtualTime { get; set; }

    /// <summary>Null unless the present run searches wide ranges by orders of magnitude.</summary>
    [Id(6)]
    public WideBoxTransform? Transform { get; set; }

    /// <summary>The portfolio's best score when this member last started from the best point.</summary>
    [Id(7)]
    public Score LastStartScore { get; set; } = Score.Invalid;

    /// <summary>Whether the present run only refines the point that was best when it began.</summary>
    [Id(8)]
    public bool IsRefining { get; private set; }

    /// <summary>Where the last run that refined the best point ended.</summary>
    [Id(9)]
    private double[]? _lastRefined;

    /// <summary>
    /// How often in a row it has had to refine the same minimum again. A local search that ends short, as it does where
    /// a function is not smooth, divides its share among those runs.
    /// </summary>
    [Id(10)]
    public int Repeats { get; private set; }

    /// <summary>Where the present run of multistart began.</summary>
    [Id(11)]
    public double[]? Start { get; set; }

    /// <summary>Whether it begins no runs, and only finishes those that another member has handed over.</summary>
    [Id(12)]
    public bool IsFinisher { get; init; }

    /// <summary>Whether it is refining the best point, or has improved on it of late.</summary>
    public bool IsImproving => IsRefining || _bonusLevel > RecentBonus;

    /// <summary>The best point of the present run, in the coordinates of the portfolio.</summary>
    public double[]? BestPoint => Run?.Best?.Point is { } point ? Transform?.Unmap(point) ?? point : null;

    public double[] ToRunCoordinates(double[] point) => Transform?.Map(point) ?? point;

    public CandidateBatch Ask()
    {
        var batch = Run!.Ask();
        return Transform?.Unmap(batch) ?? batch;
    }

    public void Suggest(double[] point) => Run!.Suggest(ToRunCoordinates(point));

    /// <param name="bonusLifetime">The evaluations over which a bonus decays to 1/e.</param>
    /// <param name="boost">See <see cref="CreditAssignment.BoostOf"/>.</param>
    public void Charge(int evaluations, double bonusLifetime, double boost)
    {
        var weight = _share * (1 + (MaxBonus * _bonusLevel) + (IsFinisher ? 0 : boost)) / (1 + Repeats);
        VirtualTime += evaluations / weight;
        _bonusLevel = _bonusLevel < NegligibleBonus ? 0 : _bonusLevel * Math.Exp(-evaluations / bonusLifetime);
    }

    public void Reward() => _bonusLevel = 1;

    /// <summary>Notes that the next run refines the best point.</summary>
    public void BeginRefining(double[] best, SearchBox box)
    {
        IsRefining = true;
        var isRepeat = _lastRefined is not null && BasinHoppingStartSelector.AreInOneBasin(_lastRefined, best, box);
        Repeats = isRepeat ? Repeats + 1 : 0;
    }

    /// <summary>Continues the other member's run, in place of any run of its own.</summary>
    public void TakeOverRun(PortfolioMember other)
    {
        Run = other.Run;
        Transform = other.Transform;
        VirtualTime = Math.Max(VirtualTime, other.VirtualTime);
        other.Run = null;
    }

    public void EndRun()
    {
        if (IsRefining && Kind != ProposerKind.Scales)
        {
            _lastRefined = BestPoint;
        }

        IsRefining = false;
        Start = null;
        Run = null;
    }
}
