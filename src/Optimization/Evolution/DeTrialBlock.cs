using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using static System.Runtime.Intrinsics.Vector512;

namespace SwarmOrleans.Optimization.Evolution;

/// <summary>The SIMD kernels with which differential evolution makes eight trial points at once.</summary>
internal sealed class DeTrialBlock(SearchBox box)
{
    private readonly VectorBlock _parents = new(box.Dimensions);
    private readonly VectorBlock _mutants = new(box.Dimensions);
    private readonly double[] _crossoverRates = new double[VectorBlock.Lanes];
    private readonly double[] _forcedDimensions = new double[VectorBlock.Lanes];

    /// <summary>v = x + pull·(target − x) + F·(x₁ − x₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetMutant(int lane, double[] x, double pull, double[] target, double f, double[] x1, double[] x2)
    {
        const int Width = 4;
        var parents = _parents.Coordinates[lane..];
        var mutants = _mutants.Coordinates[lane..];
        var d = 0;
        for (; d + Width <= x.Length; d += Width)
        {
            var parent = Vector256.Create(x, d);
            var difference = Vector256.Create(x1, d) - Vector256.Create(x2, d);
            var mutant = parent + (pull * (Vector256.Create(target, d) - parent)) + (f * difference);
            WriteFourRows(parents[(d * VectorBlock.Lanes)..], parent);
            WriteFourRows(mutants[(d * VectorBlock.Lanes)..], mutant);
        }

        for (; d < x.Length; d++)
        {
            parents[d * VectorBlock.Lanes] = x[d];
            mutants[d * VectorBlock.Lanes] = x[d] + (pull * (target[d] - x[d])) + (f * (x1[d] - x2[d]));
        }
    }

    /// <param name="forced">The dimension that comes from the mutant in any case.</param>
    public void SetCrossover(int lane, double rate, int forced)
    {
        _crossoverRates[lane] = rate;
        _forcedDimensions[lane] = forced;
    }

    /// <summary>
    /// Binomial crossover of the first lanes. A coordinate that leaves the box goes halfway from the parent to the
    /// bound.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CrossOver(int count, VectorRandom random, VectorBlock trials)
    {
        var ranges = box.Ranges;
        var isUsed = LaneSet.First(count).Mask;
        var rates = Create(_crossoverRates);
        var forced = Create(_forcedDimensions);
        var state = random.Load();
        for (var d = 0; d < ranges.Length; d++)
        {
            state.NextPair(out var draw, out _);
            var parent = _parents.Rows[d];
            var mutant = _mutants.Rows[d];
            var low = Create(ranges[d].Low);
            var clamped = ClampNative(mutant, low, Create(ranges[d].High));
            var repaired = ConditionalSelect(Vector512.Equals(clamped, mutant), mutant, (clamped + parent) * 0.5);
            var crosses = LessThan(draw, rates) | Vector512.Equals(forced, Create((double)d));
            trials.Rows[d] = ConditionalSelect(isUsed, ConditionalSelect(crosses, repaired, parent), low);
        }

        random.Store(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFourRows(Span<double> lane, Vector256<double> values)
    {
        lane[3 * VectorBlock.Lanes] = values[3];
        lane[2 * VectorBlock.Lanes] = values[2];
        lane[VectorBlock.Lanes] = values[1];
        lane[0] = values[0];
    }
}
