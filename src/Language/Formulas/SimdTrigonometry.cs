using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Language.Formulas;

/// <summary>
/// Sine and cosine of each lane of a vector, within three units in the last place. Both reduce the angle to ±π/2 and
/// evaluate one polynomial for the sine. The vector forms of .NET are slower, and let one lane affect the others.
/// </summary>
internal static class SimdTrigonometry
{
    // π is Math.PI + PiRest + PiLast, to about three times the precision of a double.
    private const double PiRest = 1.2246467991473532e-16;
    private const double PiLast = -2.9947698097183397e-33;

    /// <summary>Larger angles are left to Math.Sin and Math.Cos.</summary>
    private const double MaxReducedAngle = 1e9;

    /// <summary>Adding 1.5 × 2⁵² rounds to a whole number, and leaves that number in the low bits.</summary>
    private const double RoundingOffset = 6755399441055744;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Sin(Vector512<double> x)
    {
        var rounded = MultiplyAdd(x, Create(1 / Math.PI), RoundingOffset);
        var result = ApplySign(rounded, SineOfReduced(x, halfTurns: rounded - Create(RoundingOffset)));
        return LessThanOrEqualAll(Abs(x), Create(MaxReducedAngle)) ? result : WithHugeAngles(result, x, cosine: false);
    }

    /// <summary>cos(x) is the sine of x + π/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Cos(Vector512<double> x)
    {
        var above = Ceiling(x * (1 / Math.PI));
        var result = ApplySign(above + Create(RoundingOffset), SineOfReduced(x, halfTurns: above - Create(0.5)));
        return LessThanOrEqualAll(Abs(x), Create(MaxReducedAngle)) ? result : WithHugeAngles(result, x, cosine: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector512<double> WithHugeAngles(Vector512<double> result, Vector512<double> x, bool cosine) =>
        SimdFunctions.FillRemainingLanes(
            result,
            LessThanOrEqual(Abs(x), Create(MaxReducedAngle)),
            cosine ? Math.Cos : Math.Sin,
            x
        );

    /// <summary>Each half turn flips the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ApplySign(Vector512<double> rounded, Vector512<double> sine) =>
        sine ^ (rounded.AsInt64() << 63).AsDouble();

    /// <summary>
    /// The sine of r = x − halfTurns × π, as r + r³·P(r²), where P is a Chebyshev fit. P is summed by Estrin's scheme,
    /// so that the processor can overlap its terms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> SineOfReduced(Vector512<double> x, Vector512<double> halfTurns)
    {
        var r = FusedMultiplyAdd(halfTurns, Create(-PiRest), FusedMultiplyAdd(halfTurns, Create(-Math.PI), x));
        var square = r * r;
        var fourth = square * square;
        var high = FusedMultiplyAdd(
            MultiplyAdd(Create(2.7314431889670642e-15), square, -7.643970170240761e-13),
            fourth,
            MultiplyAdd(Create(1.605897730850011e-10), square, -2.5052107616935044e-08)
        );
        var low = FusedMultiplyAdd(
            MultiplyAdd(Create(2.755731921916275e-06), square, -0.00019841269841254971),
            fourth,
            MultiplyAdd(Create(0.008333333333333316), square, -0.16666666666666666)
        );
        var sum = FusedMultiplyAdd(high, fourth * fourth, low);

        // The last part of π matters only where r is tiny, and there the higher terms do not.
        var sine = FusedMultiplyAdd(sum, square * r, FusedMultiplyAdd(halfTurns, Create(-PiLast), r));

        // Rounding must not take a sine past 1, where asin and acos have no value.
        return MinNative(Create(1.0), MaxNative(Create(-1.0), sine));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> MultiplyAdd(Vector512<double> sum, Vector512<double> factor, double coefficient) =>
        FusedMultiplyAdd(sum, factor, Create(coefficient));
}
