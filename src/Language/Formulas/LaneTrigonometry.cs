using System.Numerics;
using System.Runtime.CompilerServices;

namespace SwarmOrleans.Language.Formulas;

/// <summary>
/// Sine and cosine over the lanes of a vector, within two units in the last place. The angle is reduced to ±π/4, where
/// Taylor's series converge fast. The library's own vector forms are slower, and let one lane affect the others.
/// </summary>
internal static class LaneTrigonometry
{
    // π/2 as the sum of three doubles.
    private const double HalfPi = 1.5707963267948966;
    private const double HalfPiRest = 6.123233995736766e-17;
    private const double HalfPiLast = -1.4973849048591698e-33;

    private const double LargestReducedAngle = 1e9;

    /// <summary>Adding 1.5 × 2⁵² rounds to a whole number, and leaves that number in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x) => Turned(x, quarters: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> x) => Turned(x, quarters: 1);

    /// <summary>sin(x + quarters × π/2)</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Turned(Vector<double> x, long quarters)
    {
        var rounded = Step(x, Vector.Create(1 / HalfPi), Rounder);
        var turns = rounded - Vector.Create(Rounder);
        var r = Vector.FusedMultiplyAdd(turns, Vector.Create(-HalfPi), x);
        r = Vector.FusedMultiplyAdd(turns, Vector.Create(-HalfPiRest), r);
        r = Vector.FusedMultiplyAdd(turns, Vector.Create(-HalfPiLast), r);

        var quadrant = Vector.AsVectorInt64(rounded) + Vector.Create(quarters);
        var even = Vector.Equals(quadrant & Vector<long>.One, Vector<long>.Zero);
        var sign = Vector.AsVectorDouble((quadrant >>> 1) << 63);
        var result = Vector.ConditionalSelect(even, SineSeries(r), CosineSeries(r * r)) ^ sign;

        return Vector.LessThanAll(Vector.Abs(x), Vector.Create(LargestReducedAngle)) ? result : WithHugeAngles(result, x, quarters);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> WithHugeAngles(Vector<double> result, Vector<double> x, long quarters) => LaneMath.Patch(
        result, Vector.LessThan(Vector.Abs(x), Vector.Create(LargestReducedAngle)), quarters == 0 ? Math.Sin : Math.Cos, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SineSeries(Vector<double> r)
    {
        var square = r * r;
        var sum = Step(Vector.Create(-1.0 / 1307674368000), square, 1.0 / 6227020800);
        sum = Step(sum, square, -1.0 / 39916800);
        sum = Step(sum, square, 1.0 / 362880);
        sum = Step(sum, square, -1.0 / 5040);
        sum = Step(sum, square, 1.0 / 120);
        sum = Step(sum, square, -1.0 / 6);
        return Vector.FusedMultiplyAdd(sum, square * r, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> CosineSeries(Vector<double> square)
    {
        var sum = Step(Vector.Create(1.0 / 20922789888000), square, -1.0 / 87178291200);
        sum = Step(sum, square, 1.0 / 479001600);
        sum = Step(sum, square, -1.0 / 3628800);
        sum = Step(sum, square, 1.0 / 40320);
        sum = Step(sum, square, -1.0 / 720);
        sum = Step(sum, square, 1.0 / 24);
        sum = Step(sum, square, -1.0 / 2);
        return Step(sum, square, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> factor, double coefficient) =>
        Vector.FusedMultiplyAdd(sum, factor, Vector.Create(coefficient));
}
