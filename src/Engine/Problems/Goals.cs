namespace SwarmOrleans.Engine.Problems;

/// <summary>
/// What is measured at each point. A block of measures has a row for the cost of each objective, and then one for the residual of
/// each condition.
/// </summary>
/// <param name="IsNoisy">Whether one point may score differently each time.</param>
[GenerateSerializer, Alias("goals")]
internal sealed record Goals([property: Id(0)] int Objectives, [property: Id(1)] Condition[] Conditions, [property: Id(2)] bool IsNoisy)
{
    public static Goals Plain { get; } = new(Objectives: 1, Conditions: [], IsNoisy: false);

    public int Measures => Objectives + Conditions.Length;
}

/// <summary>A constraint as an optimiser sees it: a residual that must not be above 0, or for an equality must be 0.</summary>
[GenerateSerializer, Alias("condition")]
internal readonly record struct Condition([property: Id(0)] bool IsEquality, [property: Id(1)] double Tolerance)
{
    /// <summary>How far the residual is from holding exactly.</summary>
    public double Excess(double residual) => IsEquality ? Math.Abs(residual) : Math.Max(residual, 0);

    /// <summary>The excess, or 0 if that is within the tolerance.</summary>
    public double Shortfall(double residual) => Excess(residual) <= Tolerance ? 0 : Excess(residual);
}
