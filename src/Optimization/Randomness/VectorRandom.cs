using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Randomness;

/// <summary>
/// Draws random numbers for all lanes of a block at once, with one xoshiro256+ generator (Blackman and Vigna, 2021) for
/// each lane.
/// </summary>
[GenerateSerializer, Alias("lane-random")]
internal sealed class VectorRandom(ulong seed)
{
    [Id(0)]
    private readonly ulong[] _words =
    [
        .. Enumerable.Range(0, 4 * VectorBlock.Lanes).Select(word => Seeds.Derive(seed, (ulong)word)),
    ];

    /// <summary>A uniform number in [0, 1) for each lane.</summary>
    public Vector512<double> Next()
    {
        var state = Load();
        state.NextPair(out var uniform, out _);
        Store(state);
        return uniform;
    }

    /// <summary>Fills every lane with a standard normal number, by the transform of Box and Muller (1958).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<Vector512<double>> rows)
    {
        var state = Load();
        for (var i = 0; i < rows.Length; i += 2)
        {
            state.NextPair(out var first, out var second);
            var radius = Vector512.Sqrt(-2 * Vector512.Log(Vector512<double>.One - first));
            var angle = Math.Tau * second;
            rows[i] = radius * SimdTrigonometry.Cos(angle);
            if (i + 1 < rows.Length)
            {
                rows[i + 1] = radius * SimdTrigonometry.Sin(angle);
            }
        }

        Store(state);
    }

    /// <summary>
    /// Copies the state to a struct that a loop of draws can keep in registers. Call <see cref="Store"/> after the
    /// loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public XoshiroState Load()
    {
        var words = MemoryMarshal.Cast<ulong, Vector512<ulong>>(_words.AsSpan());
        return new()
        {
            D = words[3],
            C = words[2],
            B = words[1],
            A = words[0],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(XoshiroState state)
    {
        var words = MemoryMarshal.Cast<ulong, Vector512<ulong>>(_words.AsSpan());
        words[3] = state.D;
        words[2] = state.C;
        words[1] = state.B;
        words[0] = state.A;
    }

    /// <summary>The four state words of each lane's generator.</summary>
    internal struct XoshiroState
    {
        public Vector512<ulong> A;
        public Vector512<ulong> B;
        public Vector512<ulong> C;
        public Vector512<ulong> D;

        private const double TwoToThe20 = 1 << 20;

        /// <summary>Two uniform numbers in [0, 1) for each lane, from the two halves of one 64-bit draw.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void NextPair(out Vector512<double> first, out Vector512<double> second)
        {
            var bits = A + D;
            var shifted = B << 17;
            C ^= A;
            D ^= B;
            B ^= C;
            A ^= D;
            C ^= shifted;
            D = RotateLeft45(D);
            first = ToUniform(bits >> 32);
            second = ToUniform(bits & Vector512.Create((ulong)uint.MaxValue));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<ulong> RotateLeft45(Vector512<ulong> bits) =>
            Avx512F.IsSupported ? Avx512F.RotateLeft(bits, 45) : (bits << 45) | (bits >> 19);

        /// <summary>
        /// The low 32 bits of a double near 2²⁰ are its fraction, which avoids a slow integer conversion.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<double> ToUniform(Vector512<ulong> half) =>
            (half | Vector512.Create(TwoToThe20).AsUInt64()).AsDouble() - Vector512.Create(TwoToThe20);
    }
}
