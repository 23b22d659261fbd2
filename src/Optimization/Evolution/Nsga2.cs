using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Evolution;

/// <summary>
/// NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002). Parents and children survive by their non-dominated front, and
/// within a front by crowding distance.
/// </summary>
[GenerateSerializer, Alias("nondominated-sorting")]
internal sealed class Nsga2(OptimizerSetup setup, VariationRates rates)
    : GeneticAlgorithm(setup, rates, elites: setup.PopulationSize)
{
    protected override ScoredPoint[] SelectSurvivors(List<ScoredPoint> children)
    {
        var fronts = NondominatedSorting.SortIntoFronts([.. children, .. Members], Epsilon);
        return [.. fronts.SelectMany(CrowdingDistance.LeastCrowdedFirst).Take(Setup.PopulationSize)];
    }
}
