using System.Numerics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// One position of a permutation of the items 1 to <paramref name="Size"/>. It is searched by the random keys of Bean
/// (1994): each item has a coordinate, and the items are ordered by their coordinates.
/// </summary>
/// <param name="Position">Counted from 0.</param>
public sealed record PermutationElementDomain(int Position, int Size) : VariableDomain
{
    private const int MaxItemsOnStack = 1024;

    private const int MaxBucketForInsertion = 32;

    public override CoordinateRange Range => new(0, 1, Step: 0, CoordinateKind.RandomKey);

    public override bool Contains(double value) => 1 <= value && value <= Size && double.IsInteger(value);

    public override double Encode(double value) => (Position + 0.5) / Size;

    public override void Encode(double value, double[] point, int dimension) =>
        point[dimension - Position + (int)value - 1] = Encode(value);

    /// <summary>The domain of the first position decodes the whole permutation.</summary>
    public override void Decode(VectorBlock points, int dimension)
    {
        if (Position > 0)
        {
            return;
        }

        var itemBits = BitOperations.Log2((uint)Size) + 1;
        var buckets = (1 << itemBits) + 1;
        var isSmall = Size <= MaxItemsOnStack;
        var keys = isSmall ? stackalloc ulong[Size] : new ulong[Size];
        var order = isSmall ? stackalloc ulong[Size] : new ulong[Size];
        var bucketEnds = isSmall ? stackalloc int[buckets + 1] : new int[buckets + 1];
        var itemMask = (1UL << itemBits) - 1;
        for (var lane = 0; lane < VectorBlock.Lanes; lane++)
        {
            // The item goes into the low bits of its key. One sort of integers then orders the items and breaks ties.
            for (var item = 0; item < Size; item++)
            {
                var key = (ulong)(points[lane, dimension + item] * (1L << (62 - itemBits)));
                keys[item] = (key << itemBits) | (uint)item;
            }

            BucketSort(keys, shift: 62 - itemBits, bucketEnds, order);
            for (var position = 0; position < Size; position++)
            {
                points[lane, dimension + position] = (order[position] & itemMask) + 1;
            }
        }
    }

    /// <summary>
    /// Random keys are spread fairly evenly, so this takes linear time. At worst it is one ordinary sort.
    /// </summary>
    /// <param name="shift">The bits of a key above these number its bucket.</param>
    private static void BucketSort(ReadOnlySpan<ulong> keys, int shift, Span<int> bucketEnds, Span<ulong> sorted)
    {
        bucketEnds.Clear();
        var largest = 0;
        foreach (var key in keys)
        {
            largest = Math.Max(largest, ++bucketEnds[(int)(key >> shift) + 1]);
        }

        for (var bucket = 1; bucket < bucketEnds.Length; bucket++)
        {
            bucketEnds[bucket] += bucketEnds[bucket - 1];
        }

        foreach (var key in keys)
        {
            sorted[bucketEnds[(int)(key >> shift)]++] = key;
        }

        if (largest > MaxBucketForInsertion)
        {
            sorted.Sort();
            return;
        }

        for (var i = 1; i < sorted.Length; i++)
        {
            for (var j = i; j > 0 && sorted[j] < sorted[j - 1]; j--)
            {
                (sorted[j], sorted[j - 1]) = (sorted[j - 1], sorted[j]);
            }
        }
    }
}
