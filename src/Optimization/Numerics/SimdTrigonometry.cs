using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Numerics;

/// <summary>
/// Sine and cosine of each lane of a vector, within three units in the last place. Both reduce the angle to ±π/2 and
/// evaluate one polynomial for the sine. The vector forms of .NET are slower, and let one lane affect the others.
/// </summary>
public static class SimdTrigonometry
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
        var result = ApplySign(rounded, SinePolynomial(ReduceAngle(x, rounded - Create(RoundingOffset))));
        return LessThanOrEqualAll(Abs(x), Create(MaxReducedAngle)) ? result : WithHugeAngles(result, x, cosine: false);
    }

    /// <summary>cos(x) is the sine of x + π/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Cos(Vector512<double> x)
    {
        var rounded = MultiplyAdd(x, Create(1 / Math.PI), 0.5) + Create(RoundingOffset);
        var result = ApplySign(rounded, SinePolynomial(ReduceAngle(x, rounded - Create(RoundingOffset) - Create(0.5))));
        return LessThanOrEqualAll(Abs(x), Create(MaxReducedAngle)) ? result : WithHugeAngles(result, x, cosine: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector512<double> WithHugeAngles(Vector512<double> result, Vector512<double> x, bool cosine)
    {
        foreach (var lane in LaneSet.Where(~LessThanOrEqual(Abs(x), Create(MaxReducedAngle))))
        {
            result = result.WithElement(lane, cosine ? Math.Cos(x[lane]) : Math.Sin(x[lane]));
        }

        return result;
    }

    /// <summary>Returns x − halfTurns × π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ReduceAngle(Vector512<double> x, Vector512<double> halfTurns)
    {
        x = FusedMultiplyAdd(halfTurns, Create(-Math.PI), x);
        x = FusedMultiplyAdd(halfTurns, Create(-PiRest), x);
        return FusedMultiplyAdd(halfTurns, Create(-PiLast), x);
    }

    /// <summary>Each half turn flips the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ApplySign(Vector512<double> rounded, Vector512<double> sine) =>
        sine ^ (rounded.AsInt64() << 63).AsDouble();

    /// <summary>
    /// Returns r + r³·P(r²), where P is a Chebyshev fit. The odd and the even coefficients of P are summed separately,
    /// so that the processor can overlap the two sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> SinePolynomial(Vector512<double> r)
    {
        var square = r * r;
        var fourth = square * square;
        var odd = MultiplyAdd(Create(2.7314431889670642e-15), fourth, 1.605897730850011e-10);
        odd = MultiplyAdd(odd, fourth, 2.755731921916275e-06);
        odd = MultiplyAdd(odd, fourth, 0.008333333333333316);
        var even = MultiplyAdd(Create(-7.643970170240761e-13), fourth, -2.5052107616935044e-08);
        even = MultiplyAdd(even, fourth, -0.00019841269841254971);
        var sum = MultiplyAdd(FusedMultiplyAdd(even, square, odd), square, -0.16666666666666666);

        // Rounding must not take a sine past 1, where asin and acos have no value.
        return MinNative(Create(1.0), MaxNative(Create(-1.0), FusedMultiplyAdd(sum, square * r, r)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> MultiplyAdd(Vector512<double> sum, Vector512<double> factor, double coefficient) =>
        FusedMultiplyAdd(sum, factor, Create(coefficient));
}
