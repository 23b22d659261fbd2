using System.Numerics;
using System.Runtime.CompilerServices;

namespace SwarmOrleans.Language.Formulas;

/// <summary>
/// Mathematics over the lanes of a vector. A lane's result never depends on its neighbours, or a point's score would
/// depend on which other points shared its vector, and so on the processor.
/// </summary>
internal static class LaneMath
{
    /// <summary>Multiplying loses a little with each factor, so higher powers go to the library.</summary>
    private const double HighestMultipliedPower = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Select(Vector<double> condition, Vector<double> then, Vector<double> otherwise) =>
        Vector.ConditionalSelect(Vector.Equals(condition, Vector<double>.Zero), otherwise, then);

    public static Vector<double> Sign(Vector<double> x) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(x), Vector<double>.Zero), Vector.CopySign(Vector<double>.One, x), x);

    /// <summary>Halves go away from zero. Adding the double just below a half does that, and leaves that double itself at 0.</summary>
    public static Vector<double> Round(Vector<double> x) =>
        Vector.Truncate(x + Vector.CopySign(Vector.Create(0.49999999999999994), x));

    public static Vector<double> Log(Vector<double> x) => Vector.Log(x);

    /// <summary>The library's vector form changes method for all lanes when one is extreme, so those are kept from it.</summary>
    public static Vector<double> Exp(Vector<double> x)
    {
        var ordinary = Vector.LessThanOrEqual(Vector.Abs(x), Vector.Create(700.0));
        var vanishing = Vector.LessThan(x, Vector.Create(-746.0));
        var result = Vector.Exp(Vector.ConditionalSelect(ordinary, x, Vector<double>.Zero));
        result = Vector.ConditionalSelect(vanishing, Vector<double>.Zero, result);
        return Patch(result, ordinary | vanishing, Math.Exp, x);
    }

    public static double Power(double x, double exponent)
    {
        if (!IsMultiplied(exponent))
        {
            return Math.Pow(x, exponent);
        }

        var product = 1.0;
        for (var bits = (int)Math.Abs(exponent); bits != 0; bits >>= 1, x *= x)
        {
            product *= (bits & 1) == 1 ? x : 1;
        }

        return exponent < 0 ? 1 / product : product;
    }

    public static Vector<double> Power(Vector<double> x, Vector<double> exponents)
    {
        var exponent = exponents[0];
        if (!IsMultiplied(exponent) || exponents != Vector.Create(exponent))
        {
            return EachPair(Power, x, exponents);
        }

        var product = Vector<double>.One;
        for (var bits = (int)Math.Abs(exponent); bits != 0; bits >>= 1, x *= x)
        {
            product = (bits & 1) == 1 ? product * x : product;
        }

        return exponent < 0 ? Vector<double>.One / product : product;
    }

    /// <summary>Replaces the lanes of <paramref name="result"/> that are not <paramref name="done"/> by the scalar function's.</summary>
    public static Vector<double> Patch(Vector<double> result, Vector<long> done, Func<double, double> function, Vector<double> x) =>
        done == Vector<long>.AllBitsSet ? result : Vector.ConditionalSelect(done, result, Each(function, x));

    public static Vector<double> Each(Func<double, double> function, Vector<double> x)
    {
        Span<double> results = stackalloc double[Vector<double>.Count];
        for (var lane = 0; lane < results.Length; lane++)
        {
            results[lane] = function(x[lane]);
        }

        return new(results);
    }

    public static Vector<double> EachPair(Func<double, double, double> function, Vector<double> a, Vector<double> b)
    {
        Span<double> results = stackalloc double[Vector<double>.Count];
        for (var lane = 0; lane < results.Length; lane++)
        {
            results[lane] = function(a[lane], b[lane]);
        }

        return new(results);
    }

    private static bool IsMultiplied(double exponent) => Math.Abs(exponent) <= HighestMultipliedPower && exponent == Math.Floor(exponent);
}
