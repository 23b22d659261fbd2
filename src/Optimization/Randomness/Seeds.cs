using System.Runtime.CompilerServices;

namespace SwarmOrleans.Optimization.Randomness;

/// <summary>Derives independent seeds from one, with the SplitMix64 function of Steele, Lea and Flood (2014).</summary>
public static class Seeds
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>The seed of the child stream with this index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Derive(ulong parent, ulong index) => Mix(Mix(parent + GoldenRatio) + (index * GoldenRatio));

    /// <summary>
    /// The seed of the child stream with this name. It also serves as a hash that all processes agree on.
    /// </summary>
    public static ulong Derive(ulong parent, string name) =>
        name.Aggregate(parent, (hash, letter) => Derive(hash, letter));

    /// <summary>A number in [0, 1) from the top 53 bits.</summary>
    public static double ToUniform(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
