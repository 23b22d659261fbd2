using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Exhaustive;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Language.Reading;

/// <summary>
/// Decides whether the default algorithm is to try every point, which it does only if it will finish.
/// </summary>
internal static class ExhaustiveSearchEligibility
{
    /// <summary>Formulas take a fraction of a second for this, which nearly any limit on time allows.</summary>
    private const double MaxOperationsIfTimed = 1e9;

    /// <summary>About what it costs to make a point and to record its score.</summary>
    private const int OverheadOperations = 200;

    /// <summary>A program's time is not known, but a search would try this many points in any case.</summary>
    private const int MaxProgramRunsIfTimed = 32;

    /// <summary>A program is also tested for noise.</summary>
    private const int ExtraProgramRuns = 20;

    /// <param name="operations">Of one evaluation.</param>
    public static bool IsMet(SearchPlan plan, bool hasEvaluator, long operations)
    {
        var stop = plan.Stop;
        if (plan.Algorithm.Descriptor != AlgorithmCatalog.Auto || plan.Criteria.IsNoisy || stop.Iterations is not null)
        {
            return false;
        }

        var points = ExhaustiveSearch.CountPoints(plan.Space.Box);
        var evaluations = points + plan.Starts.Count + (hasEvaluator ? ExtraProgramRuns : 0);
        var isQuick = hasEvaluator
            ? points <= MaxProgramRunsIfTimed
            : points * (operations + OverheadOperations) <= MaxOperationsIfTimed;
        var budget = isQuick && stop.Time is not null ? plan.Budget : plan.PlannedEvaluations;

        // A search that steers may reach a target, or good points within a time, much sooner.
        var mayEndEarly = stop.Time is not null || stop.Target is not null;
        return evaluations <= Math.Min(budget, stop.Stall ?? long.MaxValue) && (isQuick || !mayEndEarly);
    }
}
