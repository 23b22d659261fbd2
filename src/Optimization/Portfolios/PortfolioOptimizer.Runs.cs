using SwarmOrleans.Optimization.Cma;
using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>This part decides when each member has work, where its next run starts, and when that run ends.</summary>
internal sealed partial class PortfolioOptimizer
{
    /// <summary>
    /// Enough for the longest valley among NIST's regression problems, which takes some hundred steps.
    /// </summary>
    private const int LeastSquaresSteps = 2_000;
    private const int LeastSquaresStepsAfterHop = 100;

    private bool HasWork(PortfolioMember member) =>
        member.Kind switch
        {
            ProposerKind.Sample => false,
            _ when member.Run is { } run => run.CanAsk,
            _ when member.IsFinisher => false,
            ProposerKind.Polish => _unpolished is not null
                || Improves(_bestScore, _polishedScore)
                || TakesStart(member),
            ProposerKind.LeastSquares => Improves(_bestScore, member.LastStartScore)
                || TakesStart(member)
                || PortfolioRunFactory.UsesLeastSquaresMultistart(_setup),
            ProposerKind.Scales => _asked >= _magnitudeSearchDueAt,
            ProposerKind.Surrogate => _asked < _setup.PlannedEvaluations,
            _ => true,
        };

    /// <summary>
    /// The user's starts go to least squares if it can do all that SQP would, and otherwise to the polish.
    /// </summary>
    private bool TakesStart(PortfolioMember member)
    {
        if (_starts is not { Count: > 0 })
        {
            return false;
        }

        var isPlainFit = !HasConstraints && LevenbergMarquardt.Supports(_setup.Box, _setup.Criteria);
        return member.Kind == (isPlainFit ? ProposerKind.LeastSquares : ProposerKind.Polish);
    }

    private GenerationalOptimizer CreateRun(PortfolioMember member)
    {
        var run = member.Runs++;
        var random = new RandomStream(Seeds.Derive(_setup.Seed, (ulong)member.Kind + ((ulong)run << 8)));
        return member.Kind switch
        {
            ProposerKind.Polish => PortfolioRunFactory.CreateSqp(_setup, TakeNextPolishStart(member)),
            ProposerKind.LeastSquares => CreateLeastSquaresRun(member, random),
            ProposerKind.Multistart => CreateMultistartRun(member, random),
            ProposerKind.Scales => CreateMagnitudeRun(member, random),
            _ => CreateGlobalRun(member, run, random),
        };
    }

    private GenerationalOptimizer CreateGlobalRun(PortfolioMember member, int run, RandomStream random)
    {
        var box = MemberVariableScaleSelector.BoxFor(member.Kind, run, _setup, _best);
        var isTransformed = box.HasWideRange && MemberVariableScaleSelector.UsesTransformedBox(member.Kind);
        member.Transform = isTransformed ? new WideBoxTransform(box) : null;
        var setup = _setup with { Box = member.Transform?.Mapped ?? box };
        var best = _best is null ? null : member.ToRunCoordinates(_best);
        return PortfolioRunFactory.CreateRun(member.Kind, run, setup, best, random);
    }

    private SqpSearch CreateMultistartRun(PortfolioMember member, RandomStream random)
    {
        member.Start = PortfolioRunFactory.NextHopStart(_setup, _best!, _basins, random);
        return PortfolioRunFactory.CreateSqp(_setup, member.Start);
    }

    private double[] TakeNextPolishStart(PortfolioMember member)
    {
        var start = _unpolished;
        if (TakesStart(member))
        {
            start = _starts!.Dequeue();
            if (start.AsSpan().SequenceEqual(_best))
            {
                _polishedScore = _bestScore;
            }
        }
        else if (Improves(_bestScore, _polishedScore))
        {
            start = _best;
            member.BeginRefining(_best!, _setup.Box);
            _polishedScore = _bestScore;
        }

        if (ReferenceEquals(start, _unpolished))
        {
            _unpolished = null;
        }

        return start!;
    }

    private LevenbergMarquardt CreateLeastSquaresRun(PortfolioMember member, RandomStream random)
    {
        if (TakesStart(member))
        {
            return new(_setup, _starts!.Dequeue(), LeastSquaresSteps);
        }

        if (Improves(_bestScore, member.LastStartScore))
        {
            member.LastStartScore = _bestScore;
            member.BeginRefining(_best!, _setup.Box);
            var maxSteps = PortfolioRunFactory.IsDeterminedFit(_setup) ? LeastSquaresSteps : LeastSquaresStepsAfterHop;
            return new(_setup, _best!, maxSteps);
        }

        return new(
            _setup,
            PortfolioRunFactory.NextHopStart(_setup, _best!, _basins, random),
            LeastSquaresStepsAfterHop
        );
    }

    /// <summary>
    /// A new best point with small values gets SQP in units of those values. Any other gets a magnitude search.
    /// </summary>
    private GenerationalOptimizer CreateMagnitudeRun(PortfolioMember member, RandomStream random)
    {
        var box = _setup.Box;
        var best = _best!;
        member.BeginRefining(best, box);
        var hasSmallValue = box.ContinuousDimensions.Any(d =>
            box[d].ScaleAt(best[d]) != box[d].ExpectedScaleAt(best[d])
        );
        if (hasSmallValue && Improves(_bestScore, member.LastStartScore) && SqpSearch.Supports(box, _setup.Criteria))
        {
            member.LastStartScore = _bestScore;
            return new SqpSearch(_setup with { Box = box.WithScales((range, d) => range.ScaleAt(best[d])) }, best);
        }

        // If no range is wide it seldom gains, so the pauses between its runs grow with the evaluations spent.
        _magnitudeSearchDueAt = box.HasWideRange ? 0 : _asked + Math.Max(_asked / 3, _asked - BonusLifetime(_setup));
        var start = new ScoredPoint(best, _bestScore, [_bestScore.Cost]);
        return new OrderOfMagnitudeSearch(_setup with { Seed = random.NextSeed() }, start);
    }

    /// <param name="wasSinglePoint">Whether the last batch was one, as a step of a local search is.</param>
    private void EndRunIfDone(PortfolioMember member, bool wasSinglePoint)
    {
        var run = member.Run!;
        if (run.HasConverged)
        {
            RecordEndOfRun(member);
            member.EndRun();
        }
        else if (wasSinglePoint && member.Start is { } start && run.Best is { } reached)
        {
            if (_basins.IsHeadingForKnownMinimum(start, reached, _setup.Box))
            {
                member.EndRun();
            }
        }
        else if (run is CmaEs { HasSettled: true } && !member.IsFinisher)
        {
            TryHandOver(member);
        }
    }

    private void RecordEndOfRun(PortfolioMember member)
    {
        if (member.Kind is ProposerKind.Cmaes or ProposerKind.De)
        {
            _unpolished = member.BestPoint;
        }

        if (member.Run is SqpSearch or LevenbergMarquardt && member.Run.Best is { } minimum)
        {
            _basins.Add(minimum, _setup.Box);
        }
    }

    /// <summary>
    /// The last digits take most of a run of CMA-ES. So the best settled run goes to a member with a small share, and
    /// the next run can begin.
    /// </summary>
    private void TryHandOver(PortfolioMember member)
    {
        if (!CmaEsRestartSchedule.AffordsLargeRuns(_setup))
        {
            return;
        }

        if (!_members[^1].IsFinisher)
        {
            _members = [.. _members, new(member.Kind, PortfolioBudgetShares.Finisher) { IsFinisher = true }];
        }

        var finisher = _members[^1];
        if (finisher.Run is not { } rival || (rival.IsIdle && member.Run!.Best!.Score.Beats(rival.Best!.Score)))
        {
            finisher.TakeOverRun(member);
        }
    }
}
