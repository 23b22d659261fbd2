namespace SwarmOrleans.Engine.Problems;

internal enum Sense
{
    Minimize,
    Maximize,
}

/// <summary>
/// How good a point is. Sense, feasibility and NaN are settled here and nowhere else, by the rules of Deb (2000): the
/// smaller violation wins, and between equal violations the smaller cost.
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

    public static Score Of(Sense sense, double objective, double violation) =>
        double.IsFinite(objective) && double.IsFinite(violation) ? new(Signed(sense, objective), violation) : Invalid;

    public bool Beats(Score other) => Violation < other.Violation || (Violation == other.Violation && Cost < other.Cost);

    public bool Reaches(Sense sense, double target) => IsFeasible && Cost <= Signed(sense, target);

    /// <summary>The objective in the user's own sign.</summary>
    public double Objective(Sense sense) => Signed(sense, Cost);

    // Subtracting from zero, or adding to it, never gives the -0 that negation would.
    private static double Signed(Sense sense, double value) => sense == Sense.Maximize ? 0 - value : 0 + value;
}
