using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// The default optimiser for one objective: an algorithm portfolio. Its members take turns by their
/// <see cref="PortfolioBudgetShares"/>, and each restarts when it has converged. They share the best point, and a
/// member that improves on it gets more of the budget: at once by a bonus, and for longer by the
/// <see cref="CreditAssignment"/>. One member, the polish, runs SQP from each new best point and from the end of each
/// run of CMA-ES or differential evolution.
/// </summary>
/// <remarks>This file has the state and the turns. The other part of the class begins and ends the runs.</remarks>
[GenerateSerializer, Alias("portfolio")]
internal sealed partial class PortfolioOptimizer(OptimizerSetup setup) : IOptimizer
{
    /// <summary>A smaller share of the best cost does not count as an improvement, and so earns no budget.</summary>
    private const double MinRelativeImprovement = 1e-7;

    private const int MaxStarts = 20;

    /// <summary>
    /// In this last share of the budget, the best run of CMA-ES is finished before any other goes on.
    /// </summary>
    private const double FinishingShare = 0.25;

    /// <summary>In virtual time, which is six batches at a share of 1.</summary>
    private const double MaxLead = 48;

    /// <summary>About 50 gradients. A member's bonus fades over this many evaluations for each variable.</summary>
    private const int BonusEvaluationsPerVariable = 50;

    private const long FinalPolishEvaluationsPerVariable = 100;

    [Id(0)]
    private readonly OptimizerSetup _setup = setup;

    [Id(1)]
    private PortfolioMember[] _members =
    [
        .. PortfolioBudgetShares.For(setup).Select(one => new PortfolioMember(one.Member, one.Share)),
    ];

    [Id(2)]
    private readonly Queue<(int Member, VectorBlock Points, int Count)> _pending = [];

    [Id(3)]
    private double[]? _best;

    [Id(4)]
    private Score _bestScore = Score.Invalid;

    /// <summary>The best score when the polish last started from it, or when SQP reached it.</summary>
    [Id(5)]
    private Score _polishedScore = Score.Invalid;

    /// <summary>The end of a run from which the polish has yet to start.</summary>
    [Id(6)]
    private double[]? _unpolished;

    [Id(7)]
    private long _asked;

    [Id(8)]
    private long _told;

    /// <summary>
    /// That of the member that went last. An idle member catches up to it, so that it cannot save up turns.
    /// </summary>
    [Id(9)]
    private double _virtualTime;

    /// <summary>How many suggested points have yet to be proposed.</summary>
    [Id(10)]
    private int _suggestions;

    [Id(11)]
    private readonly BasinHoppingStartSelector _basins = new();

    /// <summary>
    /// The user's starting points from which no local search has begun. A good start may score worse than a random
    /// point on a plateau, and still be the only way to the optimum.
    /// </summary>
    [Id(12)]
    private Queue<double[]>? _starts;

    /// <summary>The count of evaluations before which no further search by orders of magnitude begins.</summary>
    [Id(13)]
    private long _magnitudeSearchDueAt;

    /// <summary>
    /// The best score of a point that meets its constraints up to rounding, once there is one. SQP ends exactly on the
    /// constraints, so it must not give up because of a rival that gains from their tolerances.
    /// </summary>
    [Id(14)]
    private Score? _bestExactScore;

    /// <summary>Null if the shares are fixed.</summary>
    [Id(15)]
    private readonly CreditAssignment? _credit = CreditAssignment.For(setup, minEpochLength: BonusLifetime(setup));

    /// <summary>The method that is credited with what local searches gain from the best point.</summary>
    [Id(16)]
    private ProposerKind _creditedMethod;

    /// <summary>
    /// It has no generations of its own, so it counts 8 to 80 evaluations as one, for a history of 1,000 or more.
    /// </summary>
    public long Iterations => _told / Math.Clamp(_setup.PlannedEvaluations / 1_000, VectorBlock.Lanes, 80);

    public bool CanAsk =>
        _asked - _told < MaxPendingPoints(_setup) && NextMember() is { } next && !WouldOvertakeWaitingMember(next);

    private PortfolioMember Opener => _members[0];

    private int EvaluationsPerGradient => _setup.Box.FreeDimensions.Length + 1;

    private bool HasConstraints => _setup.Criteria.Constraints is not [];

    /// <summary>
    /// Of the planned budget. With more budget, the end of the plan comes again.
    /// </summary>
    private long RemainingEvaluations => _setup.PlannedEvaluations - (_asked % _setup.PlannedEvaluations);

    /// <summary>Whether the rest of the budget is just enough for a last polish.</summary>
    private bool IsNearEnd =>
        RemainingEvaluations
        <= Math.Min(_setup.PlannedEvaluations / 10, FinalPolishEvaluationsPerVariable * EvaluationsPerGradient);

    /// <summary>
    /// Pending points are chosen without each other's scores, so they are at most a twentieth of the budget.
    /// </summary>
    public static int MaxPendingPoints(OptimizerSetup setup) =>
        (int)Math.Clamp(setup.PlannedEvaluations / 20, VectorBlock.Lanes, int.MaxValue);

    public void Suggest(double[] point)
    {
        _suggestions++;
        Opener.Run ??= CreateRun(Opener);
        Opener.Suggest(point);
        if (_asked == 0 && !_setup.IsInnerSearch && _suggestions <= MaxStarts)
        {
            _starts ??= [];
            _starts.Enqueue(point);
        }
    }

    public CandidateBatch Ask()
    {
        var member = NextMember()!;
        _virtualTime = Math.Max(_virtualTime, member.VirtualTime);
        if (member.Run is null)
        {
            member.Run = CreateRun(member);
            member.VirtualTime = Math.Max(member.VirtualTime, _virtualTime - (_pending.Count > 0 ? MaxLead : 0));
        }

        member.Run.RivalScore =
            member.Run is SqpSearch && HasConstraints ? _bestExactScore ?? Score.Invalid : _bestScore;

        var (points, count, _) = member.Ask();
        var proposer = _suggestions > 0 ? ProposerKind.None : member.Kind;
        _asked += count;
        _suggestions = Math.Max(0, _suggestions - count);

        member.Charge(count, BonusLifetime(_setup), _credit?.BoostOf(member.Kind) ?? 0);
        _pending.Enqueue((Array.IndexOf(_members, member), points, count));
        return new CandidateBatch(points, count, new PointOrigin(proposer));
    }

    public void Tell(in BlockScores scores, VectorBlock outputs)
    {
        var (index, points, count) = _pending.Dequeue();
        var member = _members[index];
        var run = member.Run!;
        _told += count;
        if (scores.BestBeating(_bestScore) is { } lane)
        {
            SetBest(member, points.ToArray(lane), scores[lane]);
        }

        UpdateBestExactScore(scores, outputs);
        _credit?.EndEpochIfDue(_told, _bestScore, _basins.GapBetweenBestTwo);
        run.Tell(scores, outputs);
        if (run.IsIdle)
        {
            EndRunIfDone(member, wasSinglePoint: count == 1);
        }
    }

    public double Diversity() => _members.Max(member => member.Run is { Iterations: > 0 } run ? run.Diversity() : 0);

    private static long BonusLifetime(OptimizerSetup setup) =>
        BonusEvaluationsPerVariable * (setup.Box.FreeDimensions.Length + 1L);

    private static bool Improves(Score score, Score earlier)
    {
        var margin = MinRelativeImprovement * Math.Abs(earlier.Cost);
        return score.Beats(earlier.IsFeasible ? earlier with { Cost = earlier.Cost - margin } : earlier);
    }

    private void SetBest(PortfolioMember finder, double[] point, Score score)
    {
        if (Improves(score, _bestScore))
        {
            finder.Reward();
            _creditedMethod = MethodToCredit(finder, point);
            _credit?.RecordImprovement(_creditedMethod, _bestScore, score);
        }

        _best = point;
        _bestScore = score;

        // A local search need not start again from a point that it has found itself.
        if (finder.Run is SqpSearch)
        {
            _polishedScore = score;
        }
        else if (finder.Run is LevenbergMarquardt)
        {
            finder.LastStartScore = score;
        }
    }

    private ProposerKind MethodToCredit(PortfolioMember finder, double[] point)
    {
        // A local search that follows a long valley must keep its budget.
        var isFit = finder.Kind == ProposerKind.LeastSquares && PortfolioRunFactory.IsDeterminedFit(_setup);
        if (isFit || finder is { Kind: ProposerKind.Polish, IsRefining: true, Repeats: 0 })
        {
            return finder.Kind;
        }

        // A gain right beside a local minimum shows that the function is not smooth there, which suits CMA-ES.
        if (_basins.IsInBestBasin(point, _setup.Box))
        {
            return ProposerKind.Cmaes;
        }

        return finder.IsRefining || finder.IsFinisher ? _creditedMethod : finder.Kind;
    }

    private void UpdateBestExactScore(in BlockScores scores, VectorBlock outputs)
    {
        if (!HasConstraints)
        {
            return;
        }

        foreach (var lane in scores.Beats(BlockScores.All(_bestExactScore ?? Score.Invalid)))
        {
            var score = scores[lane];
            if (
                score.IsFeasible
                && score.Beats(_bestExactScore ?? Score.Invalid)
                && _setup.Criteria.AreMetExactly(outputs, lane)
            )
            {
                _bestExactScore = score;
            }
        }
    }

    /// <summary>
    /// A local search waits for each of its scores. Populations may take its turns meanwhile, to keep workers and
    /// threads busy. With threads they may not while it is improving the best point, since that would cost a fit its
    /// last digits.
    /// </summary>
    private bool WouldOvertakeWaitingMember(PortfolioMember next)
    {
        if (_setup.Lookahead > 0)
        {
            return false;
        }

        foreach (var (index, _, _) in _pending)
        {
            if (_members[index].IsImproving && next.VirtualTime > _members[index].VirtualTime + MaxLead)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the member must go first, so that the best point has all its digits when the budget ends.
    /// </summary>
    private bool IsUrgent(PortfolioMember member)
    {
        if (!member.IsFinisher)
        {
            return member.Kind == ProposerKind.Polish && IsNearEnd;
        }

        if (RemainingEvaluations > FinishingShare * _setup.PlannedEvaluations || member.Run?.Best is not { } best)
        {
            return false;
        }

        foreach (var other in _members)
        {
            if (other is { Kind: ProposerKind.Cmaes, Run.Best: { } rival } && rival.Score.Beats(best.Score))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Weighted fair queueing: of the members that have work, the one with the least virtual time.</summary>
    private PortfolioMember? NextMember()
    {
        // The others start from the best point of the opener's first generation, so they wait for it.
        if (_suggestions > 0 || _best is null || Opener is { Runs: 1, Run.Iterations: 0 })
        {
            return Opener.Run?.CanAsk == false ? null : Opener;
        }

        PortfolioMember? next = null;
        foreach (var member in _members)
        {
            if (IsUrgent(member) && HasWork(member))
            {
                return member;
            }

            if ((next is null || member.VirtualTime < next.VirtualTime) && HasWork(member))
            {
                next = member;
            }
        }

        return next;
    }
}
