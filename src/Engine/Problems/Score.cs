using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SwarmOrleans.Engine.Problems;

internal enum Sense
{
    Minimize,
    Maximize,
}

/// <summary>
/// How good a point is. Sense, feasibility and NaN are settled in this file and nowhere else, by the rules of Deb (2000):
/// the smaller violation wins, and between equal violations the smaller cost.
/// </summary>
/// <param name="Cost">The objective, negated if it is maximised.</param>
/// <param name="Violation">The total by which constraints are missed; 0 for a feasible point.</param>
[GenerateSerializer, Alias("score")]
internal readonly record struct Score([property: Id(0)] double Cost, [property: Id(1)] double Violation)
{
    /// <summary>Of a point without a finite value. It beats nothing, and every valid score beats it.</summary>
    public static Score Invalid => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsValid => Violation < double.PositiveInfinity;

    public bool IsFeasible => Violation == 0;

    public bool Beats(Score other) => Violation < other.Violation || (Violation == other.Violation && Cost < other.Cost);

    public bool Reaches(Sense sense, double target) => IsFeasible && Cost <= Signed(sense, target);

    /// <summary>The objective in the user's own sign.</summary>
    public double Objective(Sense sense) => Signed(sense, Cost);

    // Subtracting from zero, or adding to it, never gives the -0 that negation would.
    private static double Signed(Sense sense, double value) => sense == Sense.Maximize ? 0 - value : 0 + value;
}

/// <summary>A <see cref="Score"/> for each lane of a block, under the same rules.</summary>
internal readonly record struct Scores(Vector512<double> Costs, Vector512<double> Violations)
{
    public static Scores Invalid => All(Score.Invalid);

    public LaneSet InvalidLanes => LaneSet.Where(Vector512.IsPositiveInfinity(Violations));

    public Score this[int lane] => new(Costs[lane], Violations[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scores All(Score score) => new(Vector512.Create(score.Cost), Vector512.Create(score.Violation));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scores Of(Sense sense, Vector512<double> objectives, Vector512<double> violations)
    {
        var costs = sense == Sense.Maximize ? Vector512<double>.Zero - objectives : Vector512<double>.Zero + objectives;
        return Invalid.With(Vector512.IsFinite(objectives) & Vector512.IsFinite(violations), new(costs, violations));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneSet Beats(in Scores other) => LaneSet.Where(
        Vector512.LessThan(Violations, other.Violations)
        | (Vector512.Equals(Violations, other.Violations) & Vector512.LessThan(Costs, other.Costs)));

    /// <summary>The first lane with the best score, if that beats the record; else null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? BestBeating(Score record)
    {
        int? best = null;
        foreach (var lane in Beats(All(record)))
        {
            if (this[lane].Beats(record))
            {
                (best, record) = (lane, this[lane]);
            }
        }

        return best;
    }

    /// <summary>These scores, with the others' in the given lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scores With(LaneSet lanes, in Scores others) => With(lanes.Mask, others);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Scores With(Vector512<double> mask, in Scores others) => new(
        Vector512.ConditionalSelect(mask, others.Costs, Costs), Vector512.ConditionalSelect(mask, others.Violations, Violations));
}
