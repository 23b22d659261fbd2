using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Problems;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// Maps the whole real line into a range, so that CMA-ES needs no bounds. From 0 to 1 the map is linear, and beyond
/// that it is mirrored. For a continuous variable it is quadratic near each bound, which turns an optimum on the bound
/// into a smooth minimum.
/// </summary>
internal static class BoundaryTransform
{
    /// <summary>The quadratic part is narrow, since it bends any valley that runs through it.</summary>
    private const double QuadraticMargin = 0.001;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ToBox(in CoordinateRange range, Vector512<double> u)
    {
        var margin = Margin(range);
        var isLinear = LessThanOrEqualAll(Abs(u - Create(0.5)), Create(0.5 - margin));
        var x = isLinear ? Create(range.Low) + (range.Width * u) : MirrorAndBend(range, u, margin);
        return ClampNative(x, Create(range.Low), Create(range.High));
    }

    /// <summary>An unbounded coordinate that <see cref="ToBox"/> maps to x.</summary>
    public static double FromBox(in CoordinateRange range, double x)
    {
        var share = (x - range.Low) / range.Width;
        var margin = Margin(range);
        if (share < margin)
        {
            return (2 * Math.Sqrt(margin * share)) - margin;
        }

        return share > 1 - margin ? 1 + margin - (2 * Math.Sqrt(margin * (1 - share))) : share;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Margin(in CoordinateRange range) =>
        range.Kind == CoordinateKind.Continuous ? QuadraticMargin : 0;

    private static Vector512<double> MirrorAndBend(in CoordinateRange range, Vector512<double> u, double margin)
    {
        var period = 2 * (1 + (2 * margin));
        var shifted = u + Create(margin);
        var mirrored = Abs(shifted - (period * Round(shifted / period))) - Create(margin);
        u = ConditionalSelect(LessThan(u, Create(-margin)) | GreaterThan(u, Create(1 + margin)), mirrored, u);

        var x = Create(range.Low) + (range.Width * u);
        if (margin == 0)
        {
            return x;
        }

        var nearLow = Create(range.Low) + (range.Width * Quadratic(u, margin));
        var nearHigh = Create(range.High) - (range.Width * Quadratic(Create(1.0) - u, margin));
        x = ConditionalSelect(LessThan(u, Create(margin)), nearLow, x);
        return ConditionalSelect(GreaterThan(u, Create(1 - margin)), nearHigh, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Quadratic(Vector512<double> u, double margin) =>
        (u + Create(margin)) * (u + Create(margin)) * (1 / (4 * margin));
}
