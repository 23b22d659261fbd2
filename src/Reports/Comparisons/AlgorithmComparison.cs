using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Statistics;
using SwarmOrleans.Reports.Jobs;
using SwarmOrleans.Reports.Problems;

namespace SwarmOrleans.Reports.Comparisons;

/// <summary>
/// Computes the statistics that compare several algorithms' runs on one problem. Pareto fronts are compared by their
/// hypervolume.
/// </summary>
public sealed class AlgorithmComparison
{
    /// <summary>
    /// The reference point in normalised objectives. It lies beyond 1 so that the ends of a front count too.
    /// </summary>
    private const double NormalizedReference = 1.1;

    private readonly ProblemDefinition _problem;
    private readonly JobStatus[][] _runs;
    private readonly ComparisonCriterion _criterion;

    /// <param name="runs">For each algorithm, one run for each seed.</param>
    public AlgorithmComparison(ProblemDefinition problem, JobStatus[][] runs)
    {
        _problem = problem;
        _runs = runs;
        _criterion = IsFront ? CreateHypervolumeCriterion() : ProblemSummarizerFactory.Create(problem).Criterion;
    }

    private bool IsFront => _problem.Plan.Criteria.Objectives > 1;

    public IEnumerable<AlgorithmStatistics> ComputeStatistics(string[] algorithms)
    {
        var scores = Array.ConvertAll(_runs, runs => runs.Select(_criterion.GetScore).ToArray());
        foreach (var (a, algorithm) in algorithms.Index())
        {
            var runs = _runs[a];
            var feasible = scores[a].Where(score => score.IsFeasible);
            double[] sample = [.. feasible.Select(score => score.Objective(_criterion.Sense))];
            var bestRun = runs[ScoreRanking.Of(scores[a], epsilon: 0)[0]];
            var isBaseline = a == 0;
            yield return new AlgorithmStatistics(
                _problem.Name,
                algorithm,
                _criterion.Name,
                _criterion.Sense,
                runs,
                sample,
                bestRun.Id,
                isBaseline ? null : WilcoxonRankSum.Test(scores[a], scores[0]),
                isBaseline || !IsFront
                    ? null
                    : (ComputeMeanCoverage(runs, _runs[0]), ComputeMeanCoverage(_runs[0], runs))
            );
        }
    }

    /// <summary>
    /// Creates a hypervolume that is comparable between runs. Each objective is scaled from 0 to 1 over the best front
    /// of all runs together.
    /// </summary>
    private Func<double[][], double> CreateNormalizedHypervolume()
    {
        var pooled = _runs
            .SelectMany(runs => runs)
            .SelectMany(GetFeasibleCosts)
            .Select(costs => new ScoredPoint([], new(costs[0], 0), costs));
        if (NondominatedSorting.SortIntoFronts([.. pooled], epsilon: 0) is not [var layer, ..])
        {
            return _ => 0;
        }

        double[][] best = [.. layer.Select(point => point.Costs)];
        var (ideal, nadir) = ParetoDominance.IdealAndNadir(best);
        var beyond = Hypervolume.DefaultReference(best);
        double[] ends = [.. nadir.Select((worst, k) => worst > ideal[k] ? worst : beyond[k])];
        return front =>
            Hypervolume.Compute(
                front.Select(costs => ParetoDominance.Normalize(costs, ideal, ends)),
                [.. ideal.Select(_ => NormalizedReference)]
            );
    }

    private ComparisonCriterion CreateHypervolumeCriterion()
    {
        var measure = _problem.HypervolumeReference is { } reference
            ? costs => Hypervolume.Compute(costs, reference)
            : CreateNormalizedHypervolume();
        return ComparisonCriterion.Create<FrontSolution>("hypervolume", ObjectiveSense.Maximize, front =>
            (double.MinNumber(measure(GetFeasibleCosts(front)), double.MaxValue), front.Points[0].Violation)
        );
    }

    private double[][] GetFeasibleCosts(JobStatus run) =>
        run.Result.Solution is FrontSolution front ? GetFeasibleCosts(front) : [];

    private double[][] GetFeasibleCosts(FrontSolution front) =>
        [.. front.Points.Where(point => point.IsFeasible).Select(GetCosts)];

    private double[] GetCosts(PointSolution point) =>
        [.. _problem.Plan.Senses.Zip(point.Objectives.Select(named => named.Value), Score.Signed)];

    /// <summary>Averages the coverage over the pairs of runs that have the same seed.</summary>
    private double ComputeMeanCoverage(JobStatus[] these, JobStatus[] others) =>
        these
            .Zip(others, (named, other) => ParetoDominance.Coverage(GetFeasibleCosts(named), GetFeasibleCosts(other)))
            .Average();
}
