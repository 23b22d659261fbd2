using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Searches;

/// <summary>
/// Learns the size of each constraint from a search's first points, and scores all points by the tighter tolerances.
/// </summary>
internal sealed class ToleranceTightener(SearchPlan plan, SearchState state)
{
    /// <summary>The first points are spread over the whole box, so they show how large each constraint is.</summary>
    public const int ObservedEvaluations = 64;

    private int Objectives => plan.Criteria.Objectives;

    /// <summary>Adds to each score the violation that only the tighter tolerances show.</summary>
    /// <param name="first">The number of evaluations before the batch.</param>
    public BlockScores Apply(BlockScores scores, VectorBlock outputs, int count, long first)
    {
        if (state.Tolerances is not { } tolerances)
        {
            return scores;
        }

        if (first < state.ObservedFrom + ObservedEvaluations || !state.BestScore.IsValid)
        {
            Observe(tolerances, LaneSet.First(count).Except(scores.InvalidLanes), outputs);
            state.Constraints = tolerances.AreTighter ? tolerances.Constraints : null;
            RescoreBest(tolerances);
        }

        for (var lane = 0; lane < count && tolerances.AreTighter; lane++)
        {
            var extra = 0.0;
            for (var k = 0; k < tolerances.Constraints.Length && scores[lane].IsValid; k++)
            {
                extra += tolerances.ExtraViolation(k, outputs[lane, Objectives + k]);
            }

            scores = scores with { Violations = scores.Violations.WithElement(lane, scores.Violations[lane] + extra) };
        }

        return scores;
    }

    private void Observe(ObservedTolerances tolerances, LaneSet lanes, VectorBlock outputs)
    {
        var isWide = plan.Space.Box.HasWideRange;
        for (var k = 0; k < tolerances.Constraints.Length; k++)
        {
            // Within wide bounds most points are far larger than any answer, so only the smallest of a batch counts.
            var takesSmallest = isWide && tolerances.Constraints[k].Kind == ToleranceSource.FromValues;
            var smallest = double.PositiveInfinity;
            foreach (var lane in lanes)
            {
                var residual = outputs[lane, Objectives + k];
                if (!takesSmallest)
                {
                    tolerances.Observe(k, residual);
                }
                else if (!ConstraintSpec.IsRoundingError(residual))
                {
                    smallest = Math.Min(smallest, Math.Abs(residual));
                }
            }

            tolerances.Observe(k, smallest);
        }
    }

    /// <summary>A best point that was feasible by the stated tolerances may no longer be so.</summary>
    private void RescoreBest(ObservedTolerances tolerances)
    {
        if (state is not { BestOutputs: { } outputs, IsBestStale: false, Resampler: null })
        {
            return;
        }

        var constraints = plan.Criteria.Constraints;
        var statedViolation = constraints
            .Select((constraint, k) => constraint.Violation(outputs[Objectives + k]))
            .Sum();
        if (statedViolation > 0)
        {
            return;
        }

        var extraViolation = constraints.Select((_, k) => tolerances.ExtraViolation(k, outputs[Objectives + k])).Sum();
        state.BestScore = state.BestScore with { Violation = extraViolation };
    }
}
