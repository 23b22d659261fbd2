using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Surrogates;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Chooses the members of a portfolio for a problem and budget, and their initial shares of the evaluations. A share is
/// a weight, where 1 is that of CMA-ES on a continuous problem. The shares were tuned on the problems in
/// <c>benchmarks/problems</c>; the benchmarks <c>quality</c> and <c>frugal</c> show the effect of a change.
/// </summary>
internal static class PortfolioBudgetShares
{
    /// <summary>With more variables, a population that could span them costs more than it finds.</summary>
    public const int MaxDimensionsForDe = 2_000;

    /// <summary>From this many evaluations for each variable, a budget is enough for global search.</summary>
    public const long AmpleEvaluationsPerVariable = 300;

    /// <summary>Of the member that takes a run of CMA-ES to its last digits.</summary>
    public const double Finisher = 1;

    /// <summary>Up to this budget, a surrogate does better than a population.</summary>
    private const int MaxSurrogateBudget = 600;

    private const double Opening = 1.5;

    /// <summary>Sampling finds feasible points far more slowly than SQP does.</summary>
    private const double OpeningBeforeConstrainedSqp = 0.3;

    private const double LeastSquares = 2;
    private const double Polish = 2;

    /// <summary>
    /// A small budget can finish few local searches, so most of it goes to the one from the best point.
    /// </summary>
    private const double PolishOnSmallBudget = 4;
    private const double Multistart = 1.8;
    private const double MultistartOnSmallBudget = 0.3;

    /// <summary>Under noise no local search takes part, and CMA-ES copes best of the others.</summary>
    private const double CmaEsUnderNoise = 4;

    /// <summary>On continuous variables annealing only descends, which solves separable problems cheaply.</summary>
    private const double Annealing = 0.3;
    private const double AnnealingOnDiscrete = 2;
    private const double OrdersOfMagnitude = 0.5;

    /// <summary>The members that take part, with their shares. The first one opens the search.</summary>
    public static IEnumerable<(ProposerKind Member, double Share)> For(OptimizerSetup setup)
    {
        var box = setup.Box;
        var isNoisy = setup.Criteria.IsNoisy;
        var n = Math.Max(1, box.FreeDimensions.Length);
        var continuous = (double)box.ContinuousDimensions.Length / n;
        var discrete = 1 - continuous;
        var usesSqp = SqpSearch.Supports(box, setup.Criteria);
        var usesSurrogate = UsesSurrogate(setup);
        var isAmple = !usesSurrogate && setup.PlannedEvaluations >= AmpleEvaluationsPerVariable * n;

        var opener = usesSurrogate ? ProposerKind.Surrogate : ProposerKind.Sample;
        yield return (opener, usesSqp && setup.Criteria.Constraints is not [] ? OpeningBeforeConstrainedSqp : Opening);

        if (LevenbergMarquardt.Supports(box, setup.Criteria))
        {
            yield return (ProposerKind.LeastSquares, LeastSquares);
        }

        if (usesSqp)
        {
            // SQP cannot move a discrete variable, but each start draws it anew, so it counts half.
            var multistart = isAmple ? Multistart : MultistartOnSmallBudget;
            yield return (ProposerKind.Polish, isAmple ? Polish : PolishOnSmallBudget);
            yield return (ProposerKind.Multistart, multistart * (continuous + (discrete / 2)));
        }

        if (isNoisy || !usesSurrogate)
        {
            // CMA-ES is weak on discrete variables, so they count a fifth.
            yield return (ProposerKind.Cmaes, isNoisy ? CmaEsUnderNoise : continuous + (discrete / 5));
        }

        if (isAmple && n <= MaxDimensionsForDe)
        {
            // Differential evolution is strong on integers, but not on random keys.
            yield return (ProposerKind.De, box.Permutations is [] ? 1 + discrete : 1);
        }

        if (!isNoisy || discrete > 0)
        {
            yield return (ProposerKind.Annealing, (isNoisy ? 0 : Annealing) + (AnnealingOnDiscrete * discrete));
        }

        if (
            !isNoisy
            && (box.HasWideRange || (isAmple && !setup.IsInnerSearch && OrderOfMagnitudeSearch.Candidates(box).Any()))
        )
        {
            yield return (ProposerKind.Scales, OrdersOfMagnitude);
        }
    }

    private static bool UsesSurrogate(OptimizerSetup setup) =>
        setup is { PlannedEvaluations: <= MaxSurrogateBudget, IsInnerSearch: false }
        && setup.Box is { Permutations: [], FreeDimensions.Length: > 0 and <= DycorsSearch.MaxDimensions };
}
