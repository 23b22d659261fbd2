using SwarmOrleans.Optimization.Cma;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Chooses the population, step size and centre of each run of CMA-ES in a portfolio. After BIPOP (Hansen, 2009), runs
/// around the best point alternate with ever larger ones over the whole box. If the budget allows it, every other run
/// around the best point is large too, which solves functions that are rugged at every scale.
/// </summary>
internal static class CmaEsRestartSchedule
{
    // As in BIPOP-CMA-ES, the step size of a small run is log-uniform over two decades.
    private const double MaxSmallRunStepSize = 0.2;
    private const double MinSmallRunStepSize = 0.002;

    private const double MaxRegionalStepSize = 0.06;
    private const double MinRegionalStepSize = 0.02;

    // How often the default population is doubled. Smaller ones than these seldom get out of a rugged funnel.
    private const int MinGlobalDoublings = 2;
    private const int FirstGlobalDoublings = 3;
    private const int RegionalDoublings = 5;

    /// <summary>About how long a run with a large population takes.</summary>
    private const int GenerationsPerVariable = 15;

    /// <summary>Whether the problem suits runs with large populations, and the budget is enough for them.</summary>
    public static bool AffordsLargeRuns(OptimizerSetup setup) =>
        !setup.Criteria.IsNoisy && setup.Box.IsContinuous && AffordableDoublings(setup) > FirstGlobalDoublings;

    /// <param name="run">How many runs there have been before.</param>
    /// <param name="runSetup">Of this run, with the default population.</param>
    /// <param name="setup">Of the whole portfolio.</param>
    public static CmaEs Create(
        int run,
        OptimizerSetup runSetup,
        OptimizerSetup setup,
        double[]? best,
        RandomStream random
    )
    {
        var isDiagonal = setup.Box.FreeDimensions.Length > CmaEs.MaxDimensionsForFullByDefault;
        var isGlobal = run % 2 == 1;
        if (setup.Criteria.IsNoisy)
        {
            var size = CmaEs.PopulationSizeUnderNoise(runSetup, runSetup.PlannedEvaluations);
            var center = isGlobal ? null : best;
            return new(runSetup with { PopulationSize = size }, isDiagonal, CmaEs.DefaultStepSize, center);
        }

        if (isGlobal)
        {
            var doublings = (AffordsLargeRuns(setup) ? FirstGlobalDoublings : MinGlobalDoublings) + (run / 2);
            return new(IpopRestarts.WithDoubledPopulation(runSetup, doublings), isDiagonal, CmaEs.DefaultStepSize);
        }

        if (run % 4 == 2 && AffordsLargeRuns(setup))
        {
            var doublings = Math.Min(RegionalDoublings, AffordableDoublings(setup));
            var stepSize = LogUniform(MinRegionalStepSize, MaxRegionalStepSize, random);
            return new(IpopRestarts.WithDoubledPopulation(runSetup, doublings), isDiagonal, stepSize, best);
        }

        var smallStepSize =
            run == 0 ? MaxSmallRunStepSize : LogUniform(MinSmallRunStepSize, MaxSmallRunStepSize, random);
        return new(runSetup, isDiagonal, smallStepSize, best);
    }

    private static int AffordableDoublings(OptimizerSetup setup)
    {
        var generations = (long)GenerationsPerVariable * Math.Max(1, setup.Box.FreeDimensions.Length);
        var maxSize = OptimizerSetup.MaxRestartPopulation(setup.PopulationSize, setup.Box.Dimensions);
        var size = Math.Min(setup.PlannedEvaluations / generations, maxSize);
        return (int)long.Log2(size / setup.PopulationSize);
    }

    private static double LogUniform(double min, double max, RandomStream random) =>
        max * Math.Pow(min / max, random.Next());
}
