using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Measures which methods of a portfolio make its progress, and gives them more of the budget. The search is cut into
/// epochs, and a method's credit is a running mean of its share of each epoch's improvement. So the units of the cost
/// do not matter, and the large gains of the first epochs count no more than the small ones of the last.
/// </summary>
[GenerateSerializer, Alias("credit-assignment")]
internal sealed class CreditAssignment(long minEpochLength, bool affordsLargeRuns)
{
    /// <summary>
    /// An epoch that gains a smaller share of the cost, and of the gap between minima, only adds digits. It earns no
    /// credit.
    /// </summary>
    private const double MinRelativeGain = 1e-2;

    /// <summary>An epoch lasts at least this share of the evaluations before it.</summary>
    private const double EpochGrowth = 0.05;

    /// <summary>The weight of the last epoch with a gain.</summary>
    private const double LearningRate = 0.25;

    /// <summary>The share of credit that outlasts an epoch without a gain.</summary>
    private const double Retention = 0.98;

    /// <summary>A method with all the credit gets this many times its share on top.</summary>
    private const double Boost = 4;

    /// <summary>Annealing has a small share, but solves a separable problem alone if it gets the budget.</summary>
    private const double AnnealingBoost = 16;

    /// <summary>
    /// A large population of CMA-ES gains nothing for a long time, and needs most of the budget to finish. So its boost
    /// grows by this much for each shortest epoch in which no other method has taken the lead from it.
    /// </summary>
    private const double LeadBoostRate = 4;

    private const double MaxLeadBoost = 64;

    /// <summary>Annealing gets this share of that boost too, so that it can still take the lead.</summary>
    private const double AnnealingShareOfLeadBoost = 0.1;

    private static readonly int Kinds = Enum.GetValues<ProposerKind>().Length;

    [Id(0)]
    private readonly long _minEpochLength = minEpochLength;

    /// <summary>By <see cref="ProposerKind"/>, like the gains. All credits add up to 1 at most.</summary>
    [Id(1)]
    private readonly double[] _credits = new double[Kinds];

    /// <summary>In the present epoch.</summary>
    [Id(2)]
    private readonly double[] _gains = new double[Kinds];

    [Id(3)]
    private long _epochEnd;

    /// <summary>The count of evaluations since which CMA-ES has gained the most, or null if it has not.</summary>
    [Id(4)]
    private long? _cmaEsLeadsSince;

    [Id(5)]
    private double _leadBoost;

    [Id(6)]
    private readonly double _maxLeadBoost = affordsLargeRuns ? MaxLeadBoost : 0;

    /// <summary>
    /// Returns null where gains say little about a method: under noise they are luck, and with discrete variables they
    /// are few.
    /// </summary>
    public static CreditAssignment? For(OptimizerSetup setup, long minEpochLength) =>
        setup.Criteria.IsNoisy || !setup.Box.IsContinuous
            ? null
            : new(minEpochLength, CmaEsRestartSchedule.AffordsLargeRuns(setup));

    /// <summary>How many times its share a method gets on top.</summary>
    public double BoostOf(ProposerKind method)
    {
        var credit = _credits[(int)method];
        return method switch
        {
            ProposerKind.Cmaes => (Boost * credit) + _leadBoost,
            ProposerKind.Annealing => (AnnealingBoost * credit) + (AnnealingShareOfLeadBoost * _leadBoost),
            _ => Boost * credit,
        };
    }

    public void RecordImprovement(ProposerKind method, Score before, Score after)
    {
        var gain = before.IsFeasible ? before.Cost - after.Cost : before.Violation - after.Violation;
        if (double.IsFinite(gain))
        {
            _gains[(int)method] += gain;
        }
    }

    /// <param name="gapBetweenMinima">A difference in cost that matters, whatever the offset of the cost.</param>
    public void EndEpochIfDue(long evaluations, Score best, double gapBetweenMinima)
    {
        if (evaluations < _epochEnd)
        {
            return;
        }

        var total = _gains.Sum();
        var level = best.IsFeasible ? Math.Min(Math.Abs(best.Cost), gapBetweenMinima) : best.Violation;
        if (double.IsFinite(total) && total > MinRelativeGain * level)
        {
            VectorMath.Scale(_credits, 1 - LearningRate);
            VectorMath.AddScaled(_credits, LearningRate, Array.ConvertAll(_gains, gain => gain / total));
            var cmaEsLeads = _gains[(int)ProposerKind.Cmaes] == _gains.Max();
            _cmaEsLeadsSince = cmaEsLeads ? _cmaEsLeadsSince ?? evaluations : null;
        }
        else
        {
            VectorMath.Scale(_credits, Retention);
        }

        var lead = _cmaEsLeadsSince is { } since ? (double)(evaluations - since) / _minEpochLength : 0;
        _leadBoost = _credits[(int)ProposerKind.Cmaes] * Math.Min(LeadBoostRate * lead, _maxLeadBoost);
        _epochEnd = evaluations + Math.Max(_minEpochLength, (long)(EpochGrowth * evaluations));
        Array.Clear(_gains);
    }
}
