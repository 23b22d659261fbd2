using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Results;

/// <summary>Results for people to read. Long lists are cut short; the JSON has them whole.</summary>
internal static class ResultText
{
    /// <summary>What people are told of a job that ran to its end without an acceptable solution.</summary>
    public const string Unsolved = "ended unsolved";

    public static string[] Header { get; } = ["JOB", "NAME", "STATE", "ALGORITHM", "SEED", "EVALUATIONS", "RESULT", "CREATED"];

    public static Note Headline(JobStatus job)
    {
        var (view, evaluations) = (View.Of(job), Wording.Count(job.Findings.Evaluations, "evaluation"));
        var state = job is { State: JobState.Succeeded, Findings.Solution.IsAcceptable: false } ? Unsolved : job.StateName;
        return new(
            $"{job.Name}: {state} after {evaluations} in {Words.Duration(job.Elapsed)}"
                + (view.StopRule is { } rule ? $" (stop rule: {rule})" : ""),
            $"job {job.Id}, algorithm {job.Algorithm}, seed {job.Seed}{(view.FoundBy is { } member ? $", found by {member}" : "")}");
    }

    public static IEnumerable<Passage> Of(JobStatus job)
    {
        var (findings, fault) = (job.Findings, job.Evaluator is null ? "gave NaN or infinity" : "failed or had no finite value,");
        return
        [
            Note.Warning(findings.Error),
            Note.Warning(job.WaitsForWorkers
                ? $"It is waiting for workers: swarm worker {job.Id} --evaluator CMD --server URL --key KEY"
                : null),
            .. (findings.Warnings ?? []).Select(warning => Note.Warning($"Warning: {warning}.")),
            .. View.Of(job).Describe(),
            new Note(findings is { InvalidEvaluations: > 0, Error: null }
                ? $"{Wording.Count(findings.InvalidEvaluations, "evaluation")} {fault} and counted as worst."
                : null),
        ];
    }

    /// <summary>A job in a list, under <see cref="Header"/>.</summary>
    public static string[] Row(JobStatus job) =>
    [
        job.Id, job.Name, State(job), job.Algorithm, $"{job.Seed}", $"{job.Findings.Evaluations:N0}",
        job.Findings.Solution?.Summary ?? "-", $"{job.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
    ];

    public static string State(JobStatus job) => job.StateName + (job.WaitsForWorkers ? ", waiting for workers" : "");
}
