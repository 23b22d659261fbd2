namespace SwarmOrleans.Contracts;

/// <summary>A solution, in the user's own names, sign and scale.</summary>
/// <param name="Constraints">The broken constraints and then the binding ones, up to a limit. Null until the job ends.</param>
/// <param name="ConstraintsLeftOut">How many more are broken or binding.</param>
[GenerateSerializer, Immutable, Alias("point")]
internal sealed record Point(
    [property: Id(0)] VariableValue[] Variables,
    [property: Id(1)] NamedValue[] Objectives,
    [property: Id(2)] double Violation,
    [property: Id(3)] ConstraintValue[]? Constraints,
    [property: Id(4)] int ConstraintsLeftOut)
{
    /// <summary>What the evaluator answered, but for any output that is not finite.</summary>
    [Id(5)] public NamedValue[] Outputs { get; init; } = [];

    public bool Feasible => Violation == 0;
}

/// <param name="Shape">Empty for one value; else the length, or the rows and columns.</param>
/// <param name="Numbers">Row by row.</param>
/// <param name="Texts">What to show in place of the numbers, if the choices are text.</param>
[GenerateSerializer, Immutable, Alias("variable-value")]
internal sealed record VariableValue(
    [property: Id(0)] string Name,
    [property: Id(1)] int[] Shape,
    [property: Id(2)] double[] Numbers,
    [property: Id(3)] string[]? Texts);

[GenerateSerializer, Immutable, Alias("named-value")]
internal sealed record NamedValue([property: Id(0)] string Name, [property: Id(1)] double Value);

/// <param name="Formula">The relation, with its loop counters if it is one of a family.</param>
/// <param name="Left">The value of its left side; null, like <paramref name="Right"/>, if it is text or not finite.</param>
/// <param name="Violation">How far it is missed; 0 if it binds.</param>
[GenerateSerializer, Immutable, Alias("constraint-value")]
internal sealed record ConstraintValue(
    [property: Id(0)] string? Name,
    [property: Id(1)] string Formula,
    [property: Id(2)] double? Left,
    [property: Id(3)] double? Right,
    [property: Id(4)] double Violation);
