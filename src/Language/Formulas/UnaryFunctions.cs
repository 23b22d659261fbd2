using System.Runtime.Intrinsics;

namespace SwarmOrleans.Language.Formulas;

/// <summary>
/// The formula language's functions of one argument. A new entry in <see cref="ByName"/> is all that a new function
/// needs.
/// </summary>
internal static class UnaryFunctions
{
    public static UnaryFunction Negate { get; } = new(x => -x, x => -x);

    public static UnaryFunction Square { get; } = new(x => x * x, x => x * x);

    public static UnaryFunction Abs { get; } = new(Math.Abs, x => Vector512.Abs(x));

    public static UnaryFunction Sin { get; } = FromVectorForm(SimdTrigonometry.Sin);

    public static UnaryFunction Cos { get; } = FromVectorForm(SimdTrigonometry.Cos);

    public static IReadOnlyDictionary<string, UnaryFunction> ByName { get; } =
        new Dictionary<string, UnaryFunction>
        {
            ["abs"] = Abs,
            ["sqrt"] = new(Math.Sqrt, x => Vector512.Sqrt(x)),
            ["floor"] = new(Math.Floor, x => Vector512.Floor(x)),
            ["ceil"] = new(Math.Ceiling, x => Vector512.Ceiling(x)),
            ["round"] = new(x => Math.Round(x, MidpointRounding.AwayFromZero), SimdFunctions.Round),
            ["sign"] = new(x => Math.Abs(x) > 0 ? Math.CopySign(1, x) : x, SimdFunctions.Sign),
            ["exp"] = FromVectorForm(SimdFunctions.Exp),
            ["log"] = FromVectorForm(SimdFunctions.Log),
            ["sin"] = Sin,
            ["cos"] = Cos,
            ["log10"] = new(Math.Log10),
            ["tan"] = new(Math.Tan),
            ["asin"] = new(Math.Asin),
            ["acos"] = new(Math.Acos),
            ["atan"] = new(Math.Atan),
            ["sinh"] = new(Math.Sinh),
            ["cosh"] = new(Math.Cosh),
            ["tanh"] = new(Math.Tanh),
        };

    /// <summary>
    /// Uses one lane of the vector form as the scalar form, so that a folded constant equals the compiled value.
    /// </summary>
    private static UnaryFunction FromVectorForm(Func<Vector512<double>, Vector512<double>> vector) =>
        new(x => vector(Vector512.Create(x))[0], vector);
}
