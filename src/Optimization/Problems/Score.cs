using System.Diagnostics.CodeAnalysis;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// The cost and constraint violation of a point, ordered by the feasibility rules of Deb (2000): the smaller violation
/// wins, and between equal violations the smaller cost. Only this type and <see cref="BlockScores"/> deal with
/// maximisation, feasibility and NaN.
/// </summary>
/// <param name="Cost">The objective, negated if it is maximised.</param>
/// <param name="Violation">The total by which constraints are missed; 0 for a feasible point.</param>
[SuppressMessage("Design", "CA1036", Justification = "Beats says which score is better more clearly than < would.")]
[GenerateSerializer, Alias("score")]
public readonly record struct Score([property: Id(0)] double Cost, [property: Id(1)] double Violation)
    : IComparable<Score>
{
    /// <summary>The score of a point without a finite value. Every valid score beats it.</summary>
    public static Score Invalid => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsValid => Violation < double.PositiveInfinity;

    public bool IsFeasible => Violation == 0;

    /// <summary>
    /// Turns an objective into a cost, or back. Subtracting from zero avoids the -0 that negation gives.
    /// </summary>
    public static double Signed(ObjectiveSense sense, double value) =>
        sense == ObjectiveSense.Maximize ? 0 - value : 0 + value;

    public bool Beats(Score other) =>
        Violation < other.Violation || (Violation == other.Violation && Cost < other.Cost);

    /// <summary>The ε-level comparison, in which a violation up to <paramref name="epsilon"/> counts as none.</summary>
    public bool Beats(Score other, double epsilon) => Relax(epsilon).Beats(other.Relax(epsilon));

    /// <summary>This score, made feasible if its violation is at most <paramref name="epsilon"/>.</summary>
    public Score Relax(double epsilon) => Violation <= epsilon ? this with { Violation = 0 } : this;

    /// <summary>Orders the better score first.</summary>
    public int CompareTo(Score other)
    {
        if (Beats(other))
        {
            return -1;
        }

        return other.Beats(this) ? 1 : 0;
    }

    public bool Reaches(ObjectiveSense sense, double target) => IsFeasible && Cost <= Signed(sense, target);

    /// <summary>The objective with the user's own sign.</summary>
    public double Objective(ObjectiveSense sense) => Signed(sense, Cost);
}
