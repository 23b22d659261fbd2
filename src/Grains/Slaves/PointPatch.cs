using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>A point, sent as its differences from one that the receiver has already.</summary>
/// <param name="Dimensions">Where the values belong. Null if they are the whole point.</param>
/// <param name="Hash">Of the whole point. It reveals a receiver that has another point than the sender thinks.</param>
[GenerateSerializer, Immutable, Alias("point-patch")]
internal sealed record PointPatch(
    [property: Id(0)] int[]? Dimensions,
    [property: Id(1)] double[] Values,
    [property: Id(2)] ulong Hash
)
{
    public static PointPatch Create(double[] from, double[] to)
    {
        if (from.Length != to.Length)
        {
            return new PointPatch(Dimensions: null, to, HashOf(to));
        }

        int[] changed = [.. Enumerable.Range(0, to.Length).Where(d => !HasSameBits(from[d], to[d]))];
        return changed.Length > to.Length / 2
            ? new PointPatch(Dimensions: null, to, HashOf(to))
            : new PointPatch(changed, Array.ConvertAll(changed, d => to[d]), HashOf(to));
    }

    public double[] ApplyTo(double[] from)
    {
        if (Dimensions is null)
        {
            return Values;
        }

        double[] point = [.. from];
        foreach (var (dimension, value) in Dimensions.Zip(Values).Where(change => change.First < point.Length))
        {
            point[dimension] = value;
        }

        return HashOf(point) == Hash
            ? point
            : throw new JobException(JobErrorKind.Unavailable, "a slave no longer has the point that its master sent");
    }

    private static bool HasSameBits(double one, double other) =>
        BitConverter.DoubleToInt64Bits(one) == BitConverter.DoubleToInt64Bits(other);

    private static ulong HashOf(double[] point) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(point.AsSpan()));
}
