using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SwarmOrleans.Optimization.Numerics;

/// <summary>
/// Dot products and sums of vectors. The order of additions is fixed, so every processor rounds alike.
/// </summary>
public static class VectorMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var ones = MemoryMarshal.Cast<double, Vector256<double>>(one);
        var others = MemoryMarshal.Cast<double, Vector256<double>>(other)[..ones.Length];
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < ones.Length; i++)
        {
            sums += ones[i] * others[i];
        }

        var sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (var i = ones.Length * Vector256<double>.Count; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>The dot product of the numbers in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector512<double>> one, ReadOnlySpan<Vector512<double>> other)
    {
        other = other[..one.Length];
        var sums = Vector512<double>.Zero;
        for (var i = 0; i < one.Length; i++)
        {
            sums = Vector512.FusedMultiplyAdd(one[i], other[i], sums);
        }

        return SumOfLanes(sums);
    }

    /// <summary>The dot products of one vector with four others of its length, which follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> FourDots(
        ReadOnlySpan<Vector512<double>> one,
        ReadOnlySpan<Vector512<double>> others
    )
    {
        var n = one.Length;
        var a = Vector512<double>.Zero;
        var b = a;
        var c = a;
        var d = a;
        for (var i = 0; i < n; i++)
        {
            var factor = one[i];
            a = Vector512.FusedMultiplyAdd(factor, others[i], a);
            b = Vector512.FusedMultiplyAdd(factor, others[n + i], b);
            c = Vector512.FusedMultiplyAdd(factor, others[(2 * n) + i], c);
            d = Vector512.FusedMultiplyAdd(factor, others[(3 * n) + i], d);
        }

        return Vector256.Create(SumOfLanes(a), SumOfLanes(b), SumOfLanes(c), SumOfLanes(d));
    }

    /// <summary>The sum of the first rows, each times its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Combine(ReadOnlySpan<double> factors, ReadOnlySpan<Vector512<double>> rows)
    {
        rows = rows[..factors.Length];
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < factors.Length; i++)
        {
            sum = Vector512.FusedMultiplyAdd(Vector512.Create(factors[i]), rows[i], sum);
        }

        return sum;
    }

    /// <summary>The rounding of <c>Vector512.Sum</c> depends on the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumOfLanes(Vector512<double> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    /// <summary>total = total + factor · addend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> total, double factor, ReadOnlySpan<double> addend)
    {
        var totals = MemoryMarshal.Cast<double, Vector256<double>>(total);
        var addends = MemoryMarshal.Cast<double, Vector256<double>>(addend)[..totals.Length];
        for (var i = 0; i < totals.Length; i++)
        {
            totals[i] += factor * addends[i];
        }

        for (var i = totals.Length * Vector256<double>.Count; i < total.Length; i++)
        {
            total[i] += factor * addend[i];
        }
    }

    /// <summary>The <c>Lerp</c> of .NET rounds differently where the processor has no fused multiply-add.</summary>
    public static double Lerp(double from, double to, double share) => (from * (1 - share)) + (to * share);

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    public static void Scale(Span<double> vector, double factor)
    {
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(vector);
        foreach (ref var elements in vectors)
        {
            elements *= factor;
        }

        foreach (ref var element in vector[(vectors.Length * Vector256<double>.Count)..])
        {
            element *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreAllFinite(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector512<double>>(values);
        var areFinite = Vector512<double>.AllBitsSet;
        foreach (var vector in vectors)
        {
            areFinite &= Vector512.IsFinite(vector);
        }

        foreach (var value in values[(vectors.Length * Vector512<double>.Count)..])
        {
            areFinite &= Vector512.IsFinite(Vector512.Create(value));
        }

        return Vector512.AllWhereAllBitsSet(areFinite);
    }

    /// <summary>The largest absolute value of any element, or NaN if an element is NaN.</summary>
    public static double MaxNorm(ReadOnlySpan<double> vector)
    {
        var largest = 0.0;
        foreach (var element in vector)
        {
            largest = Math.Max(largest, Math.Abs(element));
        }

        return largest;
    }
}
