using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Searches;

/// <summary>All that a search has learnt. A search that continues from a copy of it ends as the original would.</summary>
[GenerateSerializer, Alias("search-state")]
internal sealed class SearchState(IOptimizer optimizer, int dimensions, Archive? front) : Finds(dimensions, front)
{
    [Id(0)] public IOptimizer Optimizer { get; } = optimizer;

    /// <summary>The batches that the optimiser waits for, oldest first: those asked ahead, or one that the budget cut short.</summary>
    [Id(1)] public List<OpenBatch> Open { get; } = [];
}

/// <param name="First">How many evaluations came before it.</param>
[GenerateSerializer, Alias("open-batch")]
internal sealed record OpenBatch(
    [property: Id(0)] Block Points, [property: Id(1)] int Count, [property: Id(2)] long First, [property: Id(3)] Origin Origin)
{
    public Batch Batch => new(Points, Count, Origin);
}
