using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Jobs;

/// <summary>
/// Describes a job's state and result as text for people. Long lists are cut short; the JSON has them in full.
/// </summary>
public static class JobText
{
    /// <summary>The state that is shown for a job that ran to its end without an acceptable solution.</summary>
    public const string Unsolved = "ended unsolved";

    public static string[] ListHeader { get; } =
    ["JOB", "NAME", "STATE", "ALGORITHM", "SEED", "EVALUATIONS", "RESULT", "CREATED"];

    public static TextParagraph CreateHeadline(JobStatus job)
    {
        var formatter = SolutionFormatterFactory.Create(job);
        var evaluations = MessagePhrases.Count(job.Result.Evaluations, "evaluation");
        var state = job is { State: JobState.Succeeded, Result.Solution.IsAcceptable: false }
            ? Unsolved
            : job.StateName;
        var stopRule = formatter.StopRule is { } rule ? $" (stop rule: {rule})" : "";
        var foundBy = formatter.FoundBy is { } member ? $", found by {member}" : "";
        return new TextParagraph(
            $"{job.Name}: {state} after {evaluations} in {DisplayFormat.Duration(job.Elapsed)}{stopRule}",
            $"job {job.Id}, algorithm {job.Algorithm}, seed {job.Seed}{foundBy}"
        );
    }

    public static IEnumerable<TextBlock> Describe(JobStatus job)
    {
        var result = job.Result;
        var failure = job.Evaluator is null ? "gave NaN or infinity" : "failed or had no finite value,";
        return
        [
            TextParagraph.Warning(result.Error),
            TextParagraph.Warning(
                job.IsWaitingForWorkers
                    ? $"It is waiting for workers: swarm worker {job.Id} --evaluator CMD --server URL --key KEY"
                    : null
            ),
            .. (result.Warnings ?? []).Select(warning => TextParagraph.Warning($"Warning: {warning}.")),
            .. SolutionFormatterFactory.Create(job).Describe(),
            new TextParagraph(DescribeExhaustion(job)),
            new TextParagraph(
                result is { InvalidEvaluations: > 0, Error: null }
                    ? $"{MessagePhrases.Count(result.InvalidEvaluations, "evaluation")} {failure} and "
                        + $"counted as worst."
                    : null
            ),
        ];
    }

    /// <summary>A job in a list, under <see cref="ListHeader"/>.</summary>
    public static string[] ToListRow(JobStatus job) =>
        [
            job.Id,
            job.Name,
            DescribeState(job),
            job.Algorithm,
            $"{job.Seed}",
            $"{job.Result.Evaluations:N0}",
            job.Result.Solution?.Summary ?? "-",
            $"{job.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
        ];

    public static string DescribeState(JobStatus job) =>
        job.StateName + (job.IsWaitingForWorkers ? ", waiting for workers" : "");

    private static string? DescribeExhaustion(JobStatus job)
    {
        if (job.Result is not { StopReason: "exhausted", Error: null, Solution: { } solution } result)
        {
            return null;
        }

        const string AllTried = "Every point of the space was tried";

        // A program that failed at a point may have a value there after all.
        if (job.Evaluator is not null && result.InvalidEvaluations > 0)
        {
            return $"{AllTried}, but not every point got a value.";
        }

        var condition = job.Evaluator is null ? "" : ", if the program always gives a point the same answer";
        return solution switch
        {
            { IsAcceptable: false } => $"{AllTried}, and none meets the constraints{condition}.",
            // A large front has been thinned out, so a point that was dropped may dominate one that is shown.
            FrontSolution => $"{AllTried}.",
            _ => $"{AllTried}, so there is no better one{condition}.",
        };
    }
}
