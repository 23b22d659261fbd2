using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Statistics;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Cli.Comparing;

/// <summary>How one algorithm did on one problem, over its seeds.</summary>
/// <param name="Measure">The objective's name, or what stands in for it.</param>
/// <param name="Values">Of the feasible runs; null if there are none.</param>
/// <param name="Test">Against the first algorithm; null for that one.</param>
/// <param name="Coverage">For fronts: the mean share of the first algorithm's that this one's dominates, and the reverse.</param>
internal sealed record Standing(
    string Problem,
    string Algorithm,
    string Measure,
    Sense Sense,
    JobStatus[] Runs,
    Summary? Values,
    string BestJob,
    RankSum? Test,
    (double Covers, double Covered)? Coverage)
{
    private const double Significance = 0.05;

    public int Feasible => Runs.Count(run => run.Findings.IsFeasible);

    public double? Best => Sense == Sense.Minimize ? Values?.Least : Values?.Greatest;

    public double? Worst => Sense == Sense.Minimize ? Values?.Greatest : Values?.Least;

    public double Seconds => Summary.Of(Runs.Select(run => run.Elapsed.TotalSeconds))!.Median;

    public double Evaluations => Summary.Of(Runs.Select(run => (double)run.Findings.Evaluations))!.Median;

    public string? Verdict => Test switch
    {
        null => null,
        { P: >= Significance } => "undecided",
        { Z: < 0 } => "better",
        _ => "worse",
    };
}

/// <summary>Judges the runs of several algorithms on one problem. A front is judged by its hypervolume.</summary>
internal sealed class Comparison
{
    private readonly Problem _problem;
    private readonly JobStatus[][] _runs;
    private readonly Func<double[][], double> _volume;

    /// <param name="runs">For each algorithm, one for each seed.</param>
    public Comparison(Problem problem, JobStatus[][] runs)
    {
        (_problem, _runs) = (problem, runs);
        _volume = IsFront && problem.Reference is null ? CommonMeasure() : front => Hypervolume.Of(front, problem.Reference!);
    }

    private bool IsFront => _problem.Plan.Goals.Objectives > 1;

    /// <summary>Whether it is a simulation that runs until some goal.</summary>
    private bool IsRace => _problem.Scenario is { Simulation.IsRace: true };

    private Sense Sense => IsFront ? Sense.Maximize : IsRace ? Sense.Minimize : _problem.Plan.Sense;

    private string Measure =>
        IsFront ? "hypervolume"
        : IsRace ? "steps"
        : _problem.Game is not null ? "largest regret"
        : _problem.Model.Objectives.FirstOrDefault()?.Name ?? "objective";

    public IEnumerable<Standing> Standings(string[] algorithms)
    {
        var scores = Array.ConvertAll(_runs, runs => Array.ConvertAll(runs, ScoreOf));
        return algorithms.Select((algorithm, a) => new Standing(
            _problem.Name,
            algorithm,
            Measure,
            Sense,
            _runs[a],
            Summary.Of(scores[a].Where(score => score.IsFeasible).Select(score => score.Objective(Sense))),
            _runs[a][Score.Ranking(scores[a], slack: 0)[0]].Id,
            a == 0 ? null : RankSum.Test(scores[a], scores[0]),
            a == 0 || !IsFront ? null : (Coverage(_runs[a], _runs[0]), Coverage(_runs[0], _runs[a]))));
    }

    /// <summary>Measures all fronts alike: each cost from 0 to 1 over the best front that they make together, and up to 1.1.</summary>
    private Func<double[][], double> CommonMeasure()
    {
        var pooled = _runs.SelectMany(runs => runs).SelectMany(FeasibleCosts).Select(costs => new Trial([], new(costs[0], 0), costs));
        if (Pareto.Layers(pooled, slack: 0) is not [var layer, ..])
        {
            return _ => 0;
        }

        double[][] best = [.. layer.Select(trial => trial.Costs)];
        var ((ideal, nadir), beyond) = (Pareto.Corners(best), Hypervolume.UsualReference(best));
        double[] ends = [.. nadir.Select((worst, k) => worst > ideal[k] ? worst : beyond[k])];
        return front => Hypervolume.Of(front.Select(costs => Pareto.Normalised(costs, ideal, ends)), [.. ideal.Select(_ => 1.1)]);
    }

    /// <summary>So a run that is infeasible ranks below all that are not, and one that has no valid point below those.</summary>
    private Score ScoreOf(JobStatus run)
    {
        if (run.Findings.Equilibrium?.Profile is { LargestRegret: { } regret, Violation: { } violation })
        {
            return new Score(regret, violation);
        }

        if (run.Findings is { Simulation: { } report, Error: null })
        {
            return new Score(IsRace ? report.Steps : Score.Signed(Sense, report.Objective ?? 0), report.Violation);
        }

        if (run.Findings.Points is not [var point, ..])
        {
            return Score.Invalid;
        }

        var value = IsFront ? double.MinNumber(_volume(FeasibleCosts(run)), double.MaxValue) : point.Objectives[0].Value;
        return new Score(Score.Signed(Sense, value), point.Violation);
    }

    private double[][] FeasibleCosts(JobStatus run) => [.. run.Findings.Points.Where(point => point.Feasible).Select(Costs)];

    private double[] Costs(Point point) => [.. _problem.Plan.Senses.Zip(point.Objectives.Select(one => one.Value), Score.Signed)];

    /// <summary>Seed by seed.</summary>
    private double Coverage(JobStatus[] these, JobStatus[] others) =>
        these.Zip(others, (one, other) => Pareto.Coverage(FeasibleCosts(one), FeasibleCosts(other))).Average();
}
