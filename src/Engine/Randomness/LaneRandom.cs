using System.Numerics;
using System.Runtime.CompilerServices;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Randomness;

/// <summary>
/// One xoshiro256++ generator (Blackman and Vigna, 2021) for each lane of a block. Lanes never mix, so the numbers are
/// the same however many lanes the processor takes at once.
/// </summary>
[GenerateSerializer, Alias("lane-random")]
internal sealed class LaneRandom(ulong seed)
{
    [Id(0)]
    private readonly ulong[] _words = [.. Enumerable.Range(0, 4 * Block.Lanes).Select(word => Seeds.Derive(seed, (ulong)word))];

    /// <summary>Takes the generators from <paramref name="lane"/> on into registers. <see cref="Return"/> puts them back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Registers Borrow(int lane) => new()
    {
        A = new(_words, lane),
        B = new(_words, Block.Lanes + lane),
        C = new(_words, (2 * Block.Lanes) + lane),
        D = new(_words, (3 * Block.Lanes) + lane),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(int lane, Registers registers)
    {
        registers.A.CopyTo(_words, lane);
        registers.B.CopyTo(_words, Block.Lanes + lane);
        registers.C.CopyTo(_words, (2 * Block.Lanes) + lane);
        registers.D.CopyTo(_words, (3 * Block.Lanes) + lane);
    }

    internal struct Registers
    {
        public Vector<ulong> A, B, C, D;

        /// <summary>Two uniforms in [0, 1) for each lane, from the two halves of one draw.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void NextPair(out Vector<double> first, out Vector<double> second)
        {
            var bits = RotateLeft(A + D, 23) + A;
            var shifted = B << 17;
            C ^= A;
            D ^= B;
            B ^= C;
            A ^= D;
            C ^= shifted;
            D = RotateLeft(D, 45);

            first = ToUniform(bits >> 12);
            second = ToUniform(bits << 20);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<ulong> RotateLeft(Vector<ulong> bits, byte count) => (bits << count) | (bits >> (64 - count));

        /// <summary>Bits 20 to 51 become the fraction of a double in [1, 2), which spares a slow integer conversion.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> ToUniform(Vector<ulong> bits) =>
            (Vector.AsVectorDouble(bits & Vector.Create(0x000F_FFFF_FFF0_0000UL)) | Vector<double>.One) - Vector<double>.One;
    }
}
