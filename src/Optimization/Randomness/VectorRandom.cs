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

    /// <summary>Fills every lane with a standard normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<Vector512<double>> rows)
    {
        var state = Load();
        for (var i = 0; i < rows.Length; i += 2)
        {
            state.NextPair(out var u, out var v);
            BoxMullerTransform.Apply(u, v, out var first, out var second);
            rows[Math.Min(i + 1, rows.Length - 1)] = second;
            rows[i] = first;
        }

        Store(state);
    }

    /// <summary>
    /// Copies the state to a struct that a loop of draws can keep in registers. Call <c>Store</c> after the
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

    /// <summary>Like <see cref="Load"/>, for numbers of 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CoarseState LoadCoarse()
    {
        var state = Load();
        return new()
        {
            A = state.A.GetLower(),
            B = state.B.GetLower(),
            C = state.C.GetLower(),
            D = state.D.GetLower(),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(CoarseState state)
    {
        var halves = MemoryMarshal.Cast<ulong, Vector256<ulong>>(_words.AsSpan());
        halves[6] = state.D;
        halves[4] = state.C;
        halves[2] = state.B;
        halves[0] = state.A;
    }

    /// <summary>
    /// The low bits of a double near a large power of two are its fraction, which avoids a slow integer conversion.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ToUniform(Vector512<ulong> bits, int fractionBits)
    {
        var power = Vector512.Create((double)(1L << (52 - fractionBits)));
        return (bits.AsDouble() | power) - power;
    }

    /// <summary>
    /// The generators of the first four lanes alone, each of which serves two lanes with 16 bits for each number. That
    /// is enough for the factors of a particle's move, and it leaves half of the registers of AVX2 free.
    /// </summary>
    internal struct CoarseState
    {
        public Vector256<ulong> A;
        public Vector256<ulong> B;
        public Vector256<ulong> C;
        public Vector256<ulong> D;

        /// <summary>Two uniform numbers in [0, 1) for each lane.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void NextPair(out Vector512<double> first, out Vector512<double> second)
        {
            var draws = A + D;
            var shifted = B << 17;
            C ^= A;
            D ^= B;
            B ^= C;
            A ^= D;
            C ^= shifted;
            D = (D << 45) | (D >> 19);

            var bits = Vector512.Create(draws, draws >> 32);
            first = ToUniform(bits & Vector512.Create(0xFFFF_0000UL), fractionBits: 32);
            second = ToUniform(bits & Vector512.Create(0xFFFFUL), fractionBits: 16);
        }
    }

    /// <summary>The four state words of each lane's generator.</summary>
    internal struct XoshiroState
    {
        public Vector512<ulong> A;
        public Vector512<ulong> B;
        public Vector512<ulong> C;
        public Vector512<ulong> D;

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
            first = ToUniform(bits >> 32, fractionBits: 32);
            second = ToUniform(bits & Vector512.Create((ulong)uint.MaxValue), fractionBits: 32);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<ulong> RotateLeft45(Vector512<ulong> bits) =>
            Avx512F.IsSupported ? Avx512F.RotateLeft(bits, 45) : (bits << 45) | (bits >> 19);
    }
}
