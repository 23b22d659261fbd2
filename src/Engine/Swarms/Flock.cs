using System.Numerics;
using System.Runtime.CompilerServices;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>The particles that fill one block, with the vector kernels that move them together.</summary>
[GenerateSerializer, Alias("flock")]
internal sealed class Flock(int dimensions)
{
    /// <summary>A settled particle's speed decays into subnormal numbers, which many processors handle very slowly.</summary>
    private const double Standstill = 1e-290;

    [Id(0)] public Block Positions { get; } = new(dimensions);

    [Id(1)] public Block Velocities { get; } = new(dimensions);

    /// <summary>The best point that each particle has visited.</summary>
    [Id(2)] public Block Memories { get; } = new(dimensions);

    /// <summary>
    /// v = w·v + c·r₁(memory − x) + c·r₂(leader − x), held to the speed limit; then x = x + v.
    /// A coordinate that would leave the box stops on its wall.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fly(
        ReadOnlySpan<double> inertias, ReadOnlySpan<double> accelerations, double[] leader,
        Interval[] box, double[] speedLimits, LaneRandom random)
    {
        var (positions, velocities, memories) = (Positions, Velocities, Memories);
        for (var lane = 0; lane < Block.Lanes; lane += Vector<double>.Count)
        {
            var w = Vector.Create(inertias[lane..]);
            var c = Vector.Create(accelerations[lane..]);
            var draws = random.Borrow(lane);
            for (var d = 0; d < box.Length; d++)
            {
                draws.NextPair(out var r1, out var r2);
                var x = positions.Load(lane, d);
                var pull = (r1 * (memories.Load(lane, d) - x)) + (r2 * (Vector.Create(leader[d]) - x));
                var limit = Vector.Create(speedLimits[d]);
                var v = Vector.ClampNative((w * velocities.Load(lane, d)) + (c * pull), -limit, limit);

                var free = x + v;
                var inside = Vector.ClampNative(free, Vector.Create(box[d].Low), Vector.Create(box[d].High));
                var moving = Vector.Equals(free, inside) & Vector.GreaterThan(Vector.Abs(v), Vector.Create(Standstill));
                positions.Store(lane, d, inside);
                velocities.Store(lane, d, Vector.ConditionalSelect(moving, v, Vector<double>.Zero));
            }

            random.Return(lane, draws);
        }
    }

    /// <summary>Makes the position the memory, in each lane whose mask is all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remember(ReadOnlySpan<long> masks)
    {
        var (positions, memories) = (Positions, Memories);
        for (var lane = 0; lane < Block.Lanes; lane += Vector<double>.Count)
        {
            var mask = Vector.Create(masks[lane..]);
            if (mask == Vector<long>.Zero)
            {
                continue;
            }

            for (var d = 0; d < positions.Dimensions; d++)
            {
                memories.Store(lane, d, Vector.ConditionalSelect(mask, positions.Load(lane, d), memories.Load(lane, d)));
            }
        }
    }
}
