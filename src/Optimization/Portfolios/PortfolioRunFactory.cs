using System.Diagnostics;
using SwarmOrleans.Optimization.Cma;
using SwarmOrleans.Optimization.Evolution;
using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Surrogates;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Creates each run of a portfolio's members, with the population and starting point that suit its number.
/// </summary>
internal static class PortfolioRunFactory
{
    /// <summary>The members share the budget, so each run plans for a quarter of it.</summary>
    private const int BudgetDivisor = 4;

    private const int MaxSampleSize = 100;

    /// <summary>
    /// With more variables, a step of least squares takes longer than a cheap formula's evaluations for it.
    /// </summary>
    private const int MaxVariablesForLeastSquaresMultistart = 20;

    // Annealing starts cool from the best point, so as to stay near it, and hot from a random one.
    private const double TemperatureFromBest = 0.07;
    private const double TemperatureFromRandom = 0.25;
    private const int MinNeighbors = 4;

    private const long DescentEvaluationsPerVariable = 50;
    private const long AnnealingEvaluationsPerVariable = 200;

    /// <summary>The most memory that the members' runs need at once.</summary>
    public static long StateBytes(int populationSize, ProblemSize shape)
    {
        var n = shape.Dimensions;
        var maxPopulation = OptimizerSetup.MaxRestartPopulation(populationSize, n);
        var cmaEsPoints = 2 * (maxPopulation + (n <= CmaEs.MaxDimensionsForFullByDefault ? 2 * n : 0));
        var dePoints =
            n <= PortfolioBudgetShares.MaxDimensionsForDe
                ? 2 * Math.Max(DifferentialEvolution.DefaultPopulationSize(n), maxPopulation)
                : 0;
        var surrogatePoints = n <= DycorsSearch.MaxDimensions ? 2 * DycorsSearch.MaxPoints : 0;
        var sqpPoints = BasinHoppingStartSelector.MaxMinima + (4 * LbfgsInverseHessian.HistoryLength(n));
        var points = (6 * VectorBlock.Lanes) + cmaEsPoints + dePoints + surrogatePoints + sqpPoints;

        var gradientValues = 3 * 2L * SqpModel.MaxGradientEntries(n, shape.Criteria.Constraints.Length);
        var jacobianValues =
            (long)shape.Criteria.SquaredTerms * (Math.Min(n, LevenbergMarquardt.MaxVariables) + VectorBlock.Lanes + 6);
        return shape.Bytes(points) + (sizeof(double) * (gradientValues + jacobianValues));
    }

    /// <param name="run">How many runs the member has had before.</param>
    /// <param name="best">The best point that any member has found.</param>
    public static GenerationalOptimizer CreateRun(
        ProposerKind member,
        int run,
        OptimizerSetup setup,
        double[]? best,
        RandomStream random
    )
    {
        var runSetup = setup with
        {
            Seed = random.NextSeed(),
            PlannedEvaluations = setup.PlannedEvaluations / BudgetDivisor,
        };
        return member switch
        {
            ProposerKind.Sample => CreateSampling(runSetup),
            ProposerKind.Surrogate => CreateDycors(runSetup),
            ProposerKind.Cmaes => CmaEsRestartSchedule.Create(run, runSetup, setup, best, random),
            ProposerKind.De => CreateDifferentialEvolution(run, runSetup),
            ProposerKind.Annealing => CreateAnnealing(run, runSetup, best),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>In a wide range, the search measures its steps by the magnitude of the start.</summary>
    public static SqpSearch CreateSqp(OptimizerSetup setup, double[] start) =>
        new(setup with { Box = ScaledAt(start, setup.Box) }, start);

    public static double[] NextHopStart(
        OptimizerSetup setup,
        double[] best,
        BasinHoppingStartSelector basins,
        RandomStream random
    ) => basins.NextStart(best, ScaledAt(best, setup.Box), isConstrained: setup.Criteria.Constraints is not [], random);

    /// <summary>
    /// With fewer residuals than variables, the model of least squares knows little of the curvature.
    /// </summary>
    public static bool IsDeterminedFit(OptimizerSetup setup) =>
        setup.Criteria.SquaredTerms >= setup.Box.ContinuousDimensions.Length;

    /// <summary>Whether least squares also starts from other points than the best one.</summary>
    public static bool UsesLeastSquaresMultistart(OptimizerSetup setup) =>
        setup.Criteria.Constraints is []
        && IsDeterminedFit(setup)
        && setup.Box.ContinuousDimensions.Length <= MaxVariablesForLeastSquaresMultistart
        && setup.PlannedEvaluations
            >= PortfolioBudgetShares.AmpleEvaluationsPerVariable * setup.Box.FreeDimensions.Length;

    private static SearchBox ScaledAt(double[] point, SearchBox box) =>
        box.HasWideRange ? box.WithScales((range, d) => range.ExpectedScaleAt(point[d])) : box;

    private static RandomSampling CreateSampling(OptimizerSetup setup)
    {
        var size = (int)Math.Clamp(setup.PlannedEvaluations / 2, VectorBlock.Lanes, MaxSampleSize);
        return new RandomSampling(setup with { PopulationSize = size });
    }

    private static DycorsSearch CreateDycors(OptimizerSetup setup) =>
        new(setup with { PopulationSize = Math.Clamp(setup.Lookahead, 2, VectorBlock.Lanes) });

    private static DifferentialEvolution CreateDifferentialEvolution(int run, OptimizerSetup setup)
    {
        var n = Math.Max(1, setup.Box.FreeDimensions.Length);
        var firstSize = Math.Max(setup.PopulationSize, DifferentialEvolution.DefaultPopulationSize(n));
        return new(
            IpopRestarts.WithDoubledPopulation(setup with { PopulationSize = firstSize }, run),
            fixedControls: null
        );
    }

    /// <summary>
    /// With continuous variables alone, and in the first run, it descends from the best point. Otherwise each run is
    /// twice as long as the last, and they start in turn from the best point and from a random one.
    /// </summary>
    private static SimulatedAnnealing CreateAnnealing(int run, OptimizerSetup setup, double[]? best)
    {
        var n = Math.Max(1, setup.Box.FreeDimensions.Length);
        var descentLength = DescentEvaluationsPerVariable * n;
        // The more variables there are, the more changes of single ones can be tried at once and then combined.
        var minNeighbors = setup.Box.IsContinuous ? Math.Clamp(n / 2, MinNeighbors, VectorBlock.Lanes) : MinNeighbors;
        setup = setup with { PopulationSize = Math.Max(minNeighbors, Math.Min(setup.Lookahead, setup.PopulationSize)) };
        if (setup.Box.ContinuousDimensions.Length == n || run == 0)
        {
            return new(setup, best, descentLength, initialTemperature: 0);
        }

        var doublings = Math.Min(run % 16, 10);
        var maxLength = Math.Max(descentLength, setup.PlannedEvaluations);
        var length = Math.Min((AnnealingEvaluationsPerVariable * n) << doublings, maxLength);
        return run % 2 == 0
            ? new(setup, best, length, TemperatureFromBest)
            : new(setup, start: null, length, TemperatureFromRandom);
    }
}
