using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Randomness;

/// <summary>
/// Turns two uniform numbers into two standard normal ones (Box and Muller, 1958). Random numbers need no more than
/// five digits, so short series stand in for the logarithm and the sine.
/// </summary>
internal static class BoxMullerTransform
{
    private const long MantissaBits = (1L << 52) - 1;
    private const double TwoToThe52 = 1L << 52;
    private const double ExponentBias = 1023;

    /// <param name="u">In [0, 1), like <paramref name="v"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(
        Vector512<double> u,
        Vector512<double> v,
        out Vector512<double> first,
        out Vector512<double> second
    )
    {
        var radius = Sqrt(Abs(2 * Log(Create(1.0) - u)));

        // The series are for half the angle, which lies within ±π/2.
        var half = Math.PI * (v - Create(0.5));
        var square = half * half;
        var sine = half * Polynomial(square, 1, -1 / 6.0, 1 / 120.0, -1 / 5_040.0, 1 / 362_880.0);
        var cosine = Polynomial(square, 1, -1 / 2.0, 1 / 24.0, -1 / 720.0, 1 / 41_430.0);
        first = radius * (cosine - sine) * (cosine + sine);
        second = radius * (sine + sine) * cosine;
    }

    /// <summary>For x = m·2ᵉ, it is e·ln 2 + 2·artanh((m − 1) / (m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Log(Vector512<double> x)
    {
        var mantissa = (x & Create(MantissaBits).AsDouble()) | Create(1.0);
        var exponent = ((x.AsUInt64() >> 52).AsDouble() | Create(TwoToThe52)) - Create(TwoToThe52 + ExponentBias);
        var ratio = (mantissa - Create(1.0)) / (mantissa + Create(1.0));
        var series = Polynomial(ratio * ratio, 2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 8.18);
        return FusedMultiplyAdd(ratio, series, exponent * Create(0.6931471805599453));
    }

    /// <summary>In the calls, the last coefficient is adjusted to make up for the terms that are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Polynomial(
        Vector512<double> x,
        double c0,
        double c1,
        double c2,
        double c3,
        double c4
    )
    {
        var sum = FusedMultiplyAdd(Create(c4), x, Create(c3));
        sum = FusedMultiplyAdd(sum, x, Create(c2));
        sum = FusedMultiplyAdd(sum, x, Create(c1));
        return FusedMultiplyAdd(sum, x, Create(c0));
    }
}
