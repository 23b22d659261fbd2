using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Searches;

/// <summary>All that a search has learnt. A search that continues from a copy of it ends as the original would.</summary>
[GenerateSerializer, Alias("search-state")]
internal sealed class SearchState(IOptimizer optimizer, int dimensions)
{
    [Id(0)] public IOptimizer Optimizer { get; } = optimizer;

    [Id(1)] public long Evaluations { get; set; }

    /// <summary>How many evaluations gave NaN or infinity.</summary>
    [Id(2)] public long InvalidEvaluations { get; set; }

    [Id(3)] public Score BestScore { get; set; } = Score.Invalid;

    /// <summary>The best point, in the variables' own values. Until one is valid, the first that was tried.</summary>
    [Id(4)] public double[] BestPoint { get; } = new double[dimensions];

    /// <summary>How many evaluations came before the best point's.</summary>
    [Id(5)] public long BestEvaluation { get; set; }

    /// <summary>The batches that the optimiser waits for, oldest first: those asked ahead, or one that the budget cut short.</summary>
    [Id(6)] public List<OpenBatch> Open { get; } = [];
}

/// <param name="First">How many evaluations came before it.</param>
[GenerateSerializer, Alias("open-batch")]
internal sealed record OpenBatch([property: Id(0)] Block Points, [property: Id(1)] int Count, [property: Id(2)] long First)
{
    public Batch Batch => new(Points, Count);
}
