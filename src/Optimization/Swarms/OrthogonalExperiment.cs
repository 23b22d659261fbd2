using System.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Swarms;

/// <summary>
/// Finds a good mix of a personal best and a neighbourhood best, by orthogonal experimental design. It first evaluates
/// the mixes in the rows of a two-level orthogonal array, and then the mix that factor analysis predicts to be best.
/// The analysis uses ranks, so that constraints and invalid points count too.
/// </summary>
[GenerateSerializer, Alias("experiment")]
internal sealed class OrthogonalExperiment(OptimizerSetup setup, double[] personalBest, double[] neighborhoodBest)
    : GenerationalOptimizer(setup)
{
    [Id(0)]
    private readonly double[] _personalBest = personalBest;

    [Id(1)]
    private readonly double[] _neighborhoodBest = neighborhoodBest;

    [Id(2)]
    private readonly Score[] _rowScores = new Score[BitOperations.RoundUpToPowerOf2((uint)personalBest.Length + 1)];

    /// <summary>For each dimension, whether the best mix takes the coordinate of the personal best.</summary>
    [Id(3)]
    public bool[] UsesPersonalBest { get; } = new bool[personalBest.Length];

    private bool IsEvaluatingRows => Iterations == 0;

    protected override int BeginGeneration() => IsEvaluatingRows ? _rowScores.Length : 1;

    protected override void Propose(int index, Span<double> point)
    {
        for (var d = 0; d < point.Length; d++)
        {
            var usesPersonalBest = IsEvaluatingRows ? RowUsesPersonalBest(index, d) : UsesPersonalBest[d];
            point[d] = usesPersonalBest ? _personalBest[d] : _neighborhoodBest[d];
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        if (IsEvaluatingRows)
        {
            _rowScores[index] = result.Score;
            return;
        }

        // Row 0 is the personal best itself. A particle that followed only that would come to a halt.
        var bestRow = ScoreRanking.Of(_rowScores, Epsilon).First(row => row > 0);
        if (Beats(_rowScores[bestRow], result.Score))
        {
            for (var d = 0; d < UsesPersonalBest.Length; d++)
            {
                UsesPersonalBest[d] = RowUsesPersonalBest(bestRow, d);
            }
        }
    }

    protected override void EndGeneration()
    {
        HasConverged = Iterations > 1;
        if (HasConverged)
        {
            return;
        }

        var ranking = ScoreRanking.Of(_rowScores, Epsilon);
        for (var d = 0; d < UsesPersonalBest.Length; d++)
        {
            // The rows that took the personal best were better if the sum of their ranks is the smaller one.
            var rankDifference = 0L;
            foreach (var (rank, row) in ranking.Index())
            {
                rankDifference += RowUsesPersonalBest(row, d) ? rank : -rank;
            }

            UsesPersonalBest[d] = rankDifference < 0;
        }
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    /// <summary>An entry of the orthogonal array, which is a Hadamard matrix without its constant column.</summary>
    private static bool RowUsesPersonalBest(int row, int dimension) =>
        BitOperations.PopCount((uint)(row & (dimension + 1))) % 2 == 0;
}
