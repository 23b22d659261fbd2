using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>Validates the fields of API requests and converts them to the types that the grains take.</summary>
internal static class RequestParser
{
    /// <summary>The upper limit of evaluations and seeds, as in a problem file.</summary>
    private const long MaxCount = 1L << 53;

    private const int MaxSeconds = 3650 * 86400;
    private const int MaxTables = 1000;
    private const int MaxNameLength = 1000;
    private const int MaxIdLength = 128;
    private const int MaxPoints = 10_000;

    /// <summary>
    /// Returns the id in a name such as "jobs/ID". An error does not repeat a malformed name, which could hold
    /// anything.
    /// </summary>
    public static string ParseJobId(string name)
    {
        if (name.Split('/') is not ["jobs", var id])
        {
            throw Invalid("a job's name is 'jobs/' and its id");
        }

        return JobIdGenerator.IsWellFormed(id)
            ? id
            : throw new JobException(JobErrorKind.NotFound, "there is no job of that name");
    }

    public static string ParseRequestId(V1.CreateJobRequest request) =>
        request.RequestId.Length <= MaxIdLength
            ? request.RequestId
            : throw Invalid($"request_id is longer than the limit of {MaxIdLength} characters");

    public static long? ParseSeed(V1.CreateJobRequest request) =>
        request.HasSeed ? RequireInRange(request.Seed, "seed", 0, MaxCount - 1) : null;

    public static JobSpec ParseSpec(V1.Problem? problem)
    {
        if (problem is null or { Text: "" })
        {
            throw Invalid("problem.text is missing; it takes the text of a problem file");
        }

        var fileNames = problem.Tables.Keys.Append(problem.FileName);
        if (problem.Tables.Count > MaxTables || fileNames.Any(name => name.Length > MaxNameLength))
        {
            throw Invalid(
                $"a problem has up to the limit of {MaxTables:N0} tables, "
                    + $"and a file's name up to {MaxNameLength:N0} characters"
            );
        }

        var time = ParseTime(problem.Time, "problem.time");
        if (time < TimeSpan.FromMilliseconds(1))
        {
            throw Invalid("problem.time must be at least a millisecond");
        }

        return new JobSpec(
            problem.FileName is "" ? "problem" : problem.FileName,
            problem.Text,
            problem.Tables.ToDictionary(),
            problem.Algorithm is "" ? null : problem.Algorithm,
            problem.HasEvaluations ? RequireInRange(problem.Evaluations, "problem.evaluations", 1, MaxCount) : null
        )
        {
            Time = time,
        };
    }

    public static JobBudget ParseBudget(V1.Budget? budget)
    {
        if (budget is null or { HasEvaluations: false, Time: null })
        {
            throw Invalid("budget is missing; give budget.evaluations, budget.time or both");
        }

        long? evaluations = budget.HasEvaluations
            ? RequireInRange(budget.Evaluations, "budget.evaluations", 1, MaxCount)
            : null;
        return new JobBudget(evaluations, ParseTime(budget.Time, "budget.time"));
    }

    public static JobState? ParseState(V1.Job.Types.State state)
    {
        if (state == V1.Job.Types.State.Unspecified)
        {
            return null;
        }

        return Enum.IsDefined(state) ? state.ToState() : throw Invalid($"there is no state {state}");
    }

    public static string ParseWorkerName(string name) =>
        name.Length is > 0 and <= MaxIdLength
            ? name
            : throw Invalid(
                $"worker must be a name that no other worker uses, up to the limit of {MaxIdLength} characters"
            );

    public static int ParsePointCount(int count, string field) => (int)RequireInRange(count, field, 0, MaxPoints);

    public static string[] ParseHeldTickets(IReadOnlyCollection<string> tickets) =>
        [.. tickets.Take(ParsePointCount(tickets.Count, "the count of held"))];

    public static Dictionary<string, WorkerAnswer> ParseAnswers(
        IReadOnlyCollection<V1.Result> results,
        string[] outputs
    )
    {
        RequireInRange(results.Count, "the count of results", 1, MaxPoints);
        return results
            .DistinctBy(result => result.Ticket)
            .ToDictionary(result => result.Ticket, result => ParseAnswer(result, outputs));
    }

    private static WorkerAnswer ParseAnswer(V1.Result result, string[] outputs)
    {
        if (result.HasError)
        {
            var error = string.Concat(result.Error.EnumerateRunes().Take(WorkerAnswer.MaxErrorLength));
            return new WorkerAnswer(Outputs: null, error);
        }

        return new WorkerAnswer(Array.ConvertAll(outputs, name => GetOutput(result, name)), Error: null);
    }

    private static double GetOutput(V1.Result result, string name) =>
        result.Outputs.TryGetValue(name, out var value)
            ? value
            : throw Invalid(
                $"a result has no output '{name}'; give every output, with NaN for no value, or else an error"
            );

    private static long RequireInRange(long value, string field, long min, long max) =>
        min <= value && value <= max
            ? value
            : throw Invalid($"{field} is {value}; it must be from {min} to the limit of {max:N0}");

    private static JobException Invalid(string message) => new(JobErrorKind.Invalid, message);

    private static TimeSpan? ParseTime(Google.Protobuf.WellKnownTypes.Duration? time, string field) =>
        time is null or { Seconds: >= 0 and <= MaxSeconds, Nanos: >= 0 and < 1_000_000_000 }
            ? time?.ToTimeSpan()
            : throw Invalid($"{field} must be from 0 to the limit of {MaxSeconds:N0} seconds");
}
