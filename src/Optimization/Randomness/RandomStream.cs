using System.Runtime.CompilerServices;

namespace SwarmOrleans.Optimization.Randomness;

/// <summary>
/// A seeded random number generator whose state can be saved in a checkpoint. It is counter-based: each draw is a hash
/// of the seed and of the number of earlier draws.
/// </summary>
[GenerateSerializer, Alias("random-stream")]
public sealed class RandomStream(ulong seed)
{
    [Id(0)]
    private readonly ulong _seed = seed;

    [Id(1)]
    private ulong _drawn;

    [Id(2)]
    private double? _spareNormal;

    /// <summary>Uniform in [0, 1).</summary>
    public double Next() => Seeds.ToUniform(NextSeed());

    /// <summary>The seed of another stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextSeed() => Seeds.Derive(_seed, _drawn++);

    /// <summary>Uniform in [low, high]. Rounding never takes it past the ends.</summary>
    public double Between(double low, double high) => Math.Min(low + (Next() * (high - low)), high);

    /// <summary>One of the whole numbers from 0 up to, but not including, <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)Math.BigMul(NextSeed(), (ulong)count, out _);

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    /// <summary>Two items at different positions, or the only item twice.</summary>
    public (T, T) PickTwo<T>(IReadOnlyList<T> items)
    {
        var first = Below(items.Count);
        return (items[first], items[(first + 1 + Below(items.Count - 1)) % items.Count]);
    }

    public bool Chance(double probability) => Next() < probability;

    public void Shuffle<T>(T[] items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        while (true)
        {
            var bits = NextSeed();
            var x = (int)bits / (double)int.MaxValue;
            var y = (int)(bits >> 32) / (double)int.MaxValue;
            var squaredRadius = (x * x) + (y * y);
            if (squaredRadius is > 0 and < 1)
            {
                var factor = Math.Sqrt(-2 * Math.Log(squaredRadius) / squaredRadius);
                _spareNormal = y * factor;
                return x * factor;
            }
        }
    }
}
