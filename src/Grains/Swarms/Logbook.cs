using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>Reports on a search in the user's terms, and keeps its history until that is committed.</summary>
internal sealed class Logbook(Assignment job, Problem problem)
{
    private readonly List<Sample> _uncommitted = [];

    public string Tenant => job.Tenant;

    public bool SavesEveryStep => problem.CheckpointEveryStep;

    public void Count(long evaluations, long iterations, TimeSpan time)
    {
        Instruments.Evaluations.Add(evaluations, Instruments.Of(Tenant));
        Instruments.StepTime.Record(time.TotalSeconds / Math.Max(1, iterations));
    }

    public JobProgress Progress(Finds found) => new(
        found.Evaluations,
        Objective(found.BestScore) is not { } best ? null
            : found.Front is { } front ? Front.Summarise(front.Count, found.BestScore.IsFeasible)
            : Point.Summarise(best, found.BestScore.IsFeasible));

    /// <param name="finds">Those that are to be reported.</param>
    /// <param name="answers">What workers made of each, if there are workers.</param>
    public Findings Findings(Finds found, List<Find> finds, Answer?[]? answers, StopReason? stopped)
    {
        var findings = new Findings { Evaluations = found.Evaluations, InvalidEvaluations = found.InvalidEvaluations };
        if (!found.BestScore.IsValid)
        {
            return findings with { Error = stopped is null ? null : problem.WhyNothingIsValid(found, answers?[0], job.Seed) };
        }

        findings = findings with { StopReason = stopped?.ToString().ToLowerInvariant() };
        var report = new SearchReport(problem, found, stopped, job.Seed);
        Solution solution = found.Front is null
            ? Describe(0, listsConstraints: stopped is not null)
            : problem.Front([.. finds.Select(find => find.Trial)], Describe, final: stopped is not null);
        return findings with { Solution = solution, Warnings = report.Warnings.ToArray() is [_, ..] doubts ? doubts : null };

        Point Describe(int place, bool listsConstraints) =>
            report.Describe(finds[place], answers?[place]?.Outputs, listsConstraints);
    }

    /// <summary>The rows since the commit at this count of evaluations.</summary>
    /// <param name="fresh">The samples since the last call.</param>
    /// <param name="last">The search as it ended, if it has.</param>
    public HistoryRow[] History(long committed, IEnumerable<Sample> fresh, Sample? last)
    {
        _uncommitted.AddRange(fresh);
        _uncommitted.RemoveAll(sample => sample.Evaluations <= committed);
        var isNews = last?.Evaluations > Math.Max(committed, _uncommitted.LastOrDefault().Evaluations);
        return [.. (isNews ? _uncommitted.Append(last!.Value) : _uncommitted).Select(Row)];
    }

    private double? Objective(Score score) => score.IsValid ? score.Objective(problem.Plan.Sense) : null;

    private HistoryRow Row(Sample sample) => new(
        sample.Iteration,
        sample.Evaluations,
        Objective(sample.Best),
        sample.Best.IsValid ? sample.Best.Violation : null,
        sample.Diversity,
        sample.Details);
}
