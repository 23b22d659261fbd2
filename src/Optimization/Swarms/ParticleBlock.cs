using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Swarms;

/// <summary>Eight particles of a swarm, with the SIMD kernels that update them together.</summary>
[GenerateSerializer, Alias("flock")]
internal sealed class ParticleBlock(int dimensions)
{
    /// <summary>
    /// A slower particle is stopped, or its speed would decay into subnormal numbers, which are very slow.
    /// </summary>
    private const double MinSpeed = 1e-290;

    [Id(0)]
    public VectorBlock Positions { get; } = new(dimensions);

    [Id(1)]
    public VectorBlock Velocities { get; } = new(dimensions);

    /// <summary>The best point that each particle has visited.</summary>
    [Id(2)]
    public VectorBlock PersonalBests { get; } = new(dimensions);

    [Id(3)]
    public BlockScores PersonalBestScores { get; private set; } = BlockScores.Invalid;

    /// <summary>
    /// v = w·v + c·r₁(p − x) + c·r₂(g − x), within the speed limit, and then x = x + v. Here p is the personal best and
    /// g the neighbourhood best.
    /// </summary>
    /// <param name="neighborhoodBests">One for each particle, or null if all follow the global best.</param>
    /// <param name="stopsAtBounds">
    /// Whether a coordinate stops on the bound that it would pass, or is left outside.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateVelocitiesAndPositions(
        in BlockVelocityWeights weights,
        double[] globalBest,
        VectorBlock? neighborhoodBests,
        CoordinateRange[] ranges,
        bool stopsAtBounds,
        double[] speedLimits,
        VectorRandom random
    )
    {
        var positions = Positions.Rows;
        var velocities = Velocities.Rows;
        var personalBests = PersonalBests.Rows;
        var localBests = neighborhoodBests?.Rows;
        var w = weights.Inertia;
        var cognitive = weights.Acceleration * weights.Cognitive;
        var social = weights.Acceleration * weights.Social;
        var randomState = random.LoadCoarse();
        for (var d = 0; d < ranges.Length; d++)
        {
            randomState.NextPair(out var r1, out var r2);
            var x = positions[d];
            var g = localBests is null ? Create(globalBest[d]) : localBests[d];
            var v = FusedMultiplyAdd(cognitive * r1, personalBests[d] - x, w * velocities[d]);
            v = FusedMultiplyAdd(social * r2, g - x, v);
            v = ClampNative(v, Create(-speedLimits[d]), Create(speedLimits[d]));
            var moved = x + v;
            var bounded = stopsAtBounds ? ClampNative(moved, Create(ranges[d].Low), Create(ranges[d].High)) : moved;
            var keepsMoving = Vector512.Equals(moved, bounded) & GreaterThan(Abs(v), Create(MinSpeed));
            positions[d] = bounded;
            velocities[d] = v & keepsMoving;
        }

        random.Store(randomState);
    }

    /// <summary>Replaces each personal best that the particle's position beats, and returns those lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneSet UpdatePersonalBests(in BlockScores scores, double epsilon)
    {
        var improved = scores.Relax(epsilon).Beats(PersonalBestScores.Relax(epsilon));
        if (improved.Any)
        {
            PersonalBestScores = PersonalBestScores.With(improved, scores);
            var positions = Positions.Rows;
            var personalBests = PersonalBests.Rows;
            var mask = improved.Mask;
            for (var d = 0; d < positions.Length; d++)
            {
                personalBests[d] = ConditionalSelect(mask, positions[d], personalBests[d]);
            }
        }

        return improved;
    }

    /// <summary>A particle without a personal best is placed anew at its next move.</summary>
    public void ClearPersonalBest(int lane) =>
        PersonalBestScores = PersonalBestScores.With(new LaneSet(1 << lane), BlockScores.Invalid);
}
