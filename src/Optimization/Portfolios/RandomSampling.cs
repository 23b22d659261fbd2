using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Evaluates one generation of random points, so that the other members of a portfolio have a good start.
/// </summary>
[GenerateSerializer, Alias("sampling")]
internal sealed class RandomSampling(OptimizerSetup setup) : GenerationalOptimizer(setup)
{
    protected override int BeginGeneration() => Setup.PopulationSize;

    protected override void Observe(int index, in LaneResult result) { }

    protected override void EndGeneration() => HasConverged = true;

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }
}
