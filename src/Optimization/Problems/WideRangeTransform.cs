using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Randomness;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// Maps a wide range to a short one in which every order of magnitude has room, and those near the range's scale have
/// most. The map is asinh(asinh(x / scale)), which is linear near the anchor and passes through it. Beyond a point
/// called the knee it is linear again, since the user may have meant the bounds after all.
/// </summary>
[GenerateSerializer, Alias("scale-map")]
internal readonly struct WideRangeTransform
{
    /// <summary>
    /// The share of the range that lies before the knee. In a range of a million scales, this leaves a third of the
    /// mapped range to the linear part.
    /// </summary>
    private const double CurvedShare = 0.05;

    /// <summary>The slope at the knee must fit in a double.</summary>
    private const double MaxKnee = 1e300;

    [Id(0)]
    private readonly CoordinateRange _range;

    /// <summary>In multiples of the scale.</summary>
    [Id(1)]
    private readonly double _knee;

    [Id(2)]
    private readonly double _mappedKnee;

    /// <summary>Beyond the knee, the number of scales for each unit of the mapped coordinate.</summary>
    [Id(3)]
    private readonly double _slope;

    public WideRangeTransform(CoordinateRange range)
    {
        _range = range;
        _knee = Math.Clamp(CurvedShare * range.MaxMagnitude / range.Scale, 1, MaxKnee);
        var inner = Math.Asinh(_knee);
        _mappedKnee = Math.Asinh(inner);
        _slope = double.Hypot(1, _knee) * double.Hypot(1, inner);
        Mapped = new CoordinateRange(Map(range.Low), Map(range.High), Step: 0, range.Kind);
    }

    [Id(4)]
    public CoordinateRange Mapped { get; }

    /// <summary>The ratios between successive terms of the series of cosh and of sinh, by turns.</summary>
    private static ReadOnlySpan<double> TermRatios =>
        [
            1 / 2.0,
            1 / 6.0,
            1 / 12.0,
            1 / 20.0,
            1 / 30.0,
            1 / 42.0,
            1 / 56.0,
            1 / 72.0,
            1 / 90.0,
            1 / 110.0,
            1 / 132.0,
            1 / 156.0,
        ];

    public double Map(double x)
    {
        var scales = Math.Min(_range.Magnitude(x) / _range.Scale, MaxKnee / CurvedShare);
        var mapped = scales <= _knee ? Math.Asinh(Math.Asinh(scales)) : _mappedKnee + ((scales - _knee) / _slope);
        return x < _range.Anchor ? -mapped : mapped;
    }

    public double Unmap(double mapped) => Unmap(Create(mapped))[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double> Unmap(Vector512<double> mapped)
    {
        var size = Abs(mapped);
        var knee = Create(_mappedKnee);
        var curved = Sinh(Sinh(MinNative(size, knee)));
        var scales = ConditionalSelect(LessThanOrEqual(size, knee), curved, Create(_knee) + ((size - knee) * _slope));
        var low = Create(_range.Low);
        var high = Create(_range.High);
        var x = ClampNative(Create(_range.Anchor) + CopySign(scales * _range.Scale, mapped), low, high);

        // A round trip may miss a bound in its last digit, so the bounds are returned exactly.
        x = ConditionalSelect(GreaterThanOrEqual(mapped, Create(Mapped.High)), high, x);
        return ConditionalSelect(LessThanOrEqual(mapped, Create(Mapped.Low)), low, x);
    }

    public double Sample(RandomStream random) => Unmap(random.Between(Mapped.Low, Mapped.High));

    /// <summary>
    /// For x from 0 to 700. With x = n·ln 2 + r, it is sinh(n·ln 2)·cosh r + cosh(n·ln 2)·sinh r. The vector
    /// exponential of .NET would lose digits near 0, and rounds differently on some processors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Sinh(Vector512<double> x)
    {
        const double Ln2 = 0.6931471805599453;
        const double TwoToThe52 = 1L << 52;
        const int ExponentBias = 1023;

        var n = Round(x * (1 / Ln2));
        var r = FusedMultiplyAdd(n, Create(-Ln2), x);
        var square = r * r;
        var sinhR = Create(1.0);
        var coshR = Create(1.0);
        for (var term = TermRatios.Length - 2; term >= 0; term -= 2)
        {
            sinhR = FusedMultiplyAdd(square * TermRatios[term + 1], sinhR, Create(1.0));
            coshR = FusedMultiplyAdd(square * TermRatios[term], coshR, Create(1.0));
        }

        // These are 2ⁿ⁻¹ and 2⁻ⁿ⁻¹, written into the exponent's bits.
        var rising = ((Create(TwoToThe52 + ExponentBias - 1) + n).AsUInt64() << 52).AsDouble();
        var falling = ((Create(TwoToThe52 + ExponentBias - 1) - n).AsUInt64() << 52).AsDouble();
        return ((rising - falling) * coshR) + ((rising + falling) * r * sinhR);
    }
}
