using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.Islands;

/// <summary>
/// The rules of the island model: several optimisers search apart, and after each epoch each sends its best points to
/// the next in a ring. Migrants are evaluated again, so that any optimiser can take them in as it does its own points.
/// <see cref="InterleavedIslands"/> follows these rules within one search, and <c>ParallelIslandCoordinator</c> across
/// several.
/// </summary>
/// <param name="Interval">The evaluations of each island in an epoch, or null to derive them from the budget.</param>
public sealed record IslandModel(
    AlgorithmChoice[] Islands,
    long? Interval,
    Func<AlgorithmChoice, OptimizerSetup, IOptimizer> CreateOptimizer
)
{
    /// <summary>The migrants fill up to one batch, and the island needs another for points of its own.</summary>
    public const int MinInterval = 2 * VectorBlock.Lanes;

    /// <summary>
    /// With several objectives, an island sends this many points of its front. With one, it sends its best.
    /// </summary>
    public const int MaxMigrants = 8;

    private const int DefaultEpochs = 20;
    private const long MinDefaultInterval = 100;
    private const long MaxDefaultInterval = 10_000_000;

    public int Count => Islands.Length;

    /// <summary>The migrants that an island receives at the end of an epoch. Islands are counted from 0.</summary>
    public static double[][] Immigrants(int island, IReadOnlyList<double[][]> emigrants) =>
        emigrants[(island + emigrants.Count - 1) % emigrants.Count];

    /// <summary>The diversity of the whole search, which is the mean over its islands.</summary>
    public static double Diversity(IReadOnlyList<double> diversities) =>
        diversities.Sum(diversity => diversity / diversities.Count);

    /// <summary>The islands share the workers, and so the lookahead.</summary>
    public ProblemSize ShapeOfIsland(ProblemSize whole) => whole with { Lookahead = whole.Lookahead / Count };

    /// <summary>The evaluations of each island between two migrations.</summary>
    public long EpochLength(long plannedEvaluations) =>
        Interval ?? Math.Clamp(plannedEvaluations / Count / DefaultEpochs, MinDefaultInterval, MaxDefaultInterval);

    /// <summary>
    /// An island's share of a budget. The shares add up to it, and the first island's is the largest.
    /// </summary>
    public long Share(long evaluations, int island) => (evaluations + Count - 1 - island) / Count;

    /// <param name="whole">The setup of the whole search.</param>
    internal Island CreateIsland(int island, OptimizerSetup whole)
    {
        var setup = whole with
        {
            Seed = Seeds.Derive(whole.Seed, (ulong)island),
            PlannedEvaluations = Math.Max(1, Share(whole.PlannedEvaluations, island)),
            Lookahead = ShapeOfIsland(whole.Shape).Lookahead,
        };
        return new Island(CreateOptimizer(Islands[island], setup), island + 1, whole.Criteria.Objectives, MaxMigrants);
    }
}
