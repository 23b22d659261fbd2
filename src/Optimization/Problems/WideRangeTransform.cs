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

    /// <summary>Up to here, six terms of the series of sinh are exact to rounding.</summary>
    private const double MaxSeriesArgument = 0.3;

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
    /// For x from 0 to 700. Near 0 the difference of exponentials would lose digits, so a series is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Sinh(Vector512<double> x)
    {
        var square = x * x;
        var series = FusedMultiplyAdd(Create(1 / 39_916_800.0), square, Create(1 / 362_880.0));
        series = FusedMultiplyAdd(series, square, Create(1 / 5_040.0));
        series = FusedMultiplyAdd(series, square, Create(1 / 120.0));
        series = FusedMultiplyAdd(series, square, Create(1 / 6.0));
        series = FusedMultiplyAdd(series, square * x, x);

        var exponential = Exp(x);
        var difference = (exponential - (Create(1.0) / exponential)) * 0.5;
        return ConditionalSelect(LessThan(x, Create(MaxSeriesArgument)), series, difference);
    }
}
