using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>Checks the fields of requests, and puts them in the grains' terms.</summary>
internal static class Requests
{
    /// <summary>Of evaluations and seeds, as in a problem file.</summary>
    private const long MostCount = 1L << 53;

    private const int MostSeconds = 3650 * 86400;
    private const int MostTables = 1000;
    private const int LongestName = 1000;
    private const int LongestId = 128;
    private const int MostPoints = 10_000;

    /// <summary>A name that no job could have is not repeated, since it might be anything.</summary>
    public static string Id(string name) => name.Split('/') switch
    {
        ["jobs", var id] => JobId.IsWhole(id) ? id : throw new JobException(Fault.NotFound, "there is no job of that name"),
        _ => throw Invalid("a job's name is 'jobs/' and its id"),
    };

    public static string RequestId(V1.CreateJobRequest request) => request.RequestId.Length <= LongestId
        ? request.RequestId
        : throw Invalid($"request_id is longer than the limit of {LongestId} characters");

    public static long? Seed(V1.CreateJobRequest request) => request.HasSeed ? Between(request.Seed, "seed", 0, MostCount - 1) : null;

    public static JobSpec Spec(V1.Problem? problem)
    {
        if (problem is null or { Text: "" })
        {
            throw Invalid("problem.text is missing; it takes the text of a problem file");
        }

        if (problem.Tables.Count > MostTables || problem.Tables.Keys.Append(problem.FileName).Any(name => name.Length > LongestName))
        {
            throw Invalid($"a problem has up to the limit of {MostTables:N0} tables, and a file's name up to {LongestName:N0} characters");
        }

        return new JobSpec(
            problem.FileName is "" ? "problem" : problem.FileName,
            problem.Text,
            problem.Tables.ToDictionary(),
            problem.Algorithm is "" ? null : problem.Algorithm,
            problem.HasEvaluations ? Between(problem.Evaluations, "problem.evaluations", 1, MostCount) : null);
    }

    public static Budget Budget(V1.Budget? budget) => budget switch
    {
        null or { HasEvaluations: false, Time: null } => throw Invalid("budget is missing; give budget.evaluations, budget.time or both"),
        { Time: { } time } when time is not { Seconds: >= 0 and <= MostSeconds, Nanos: >= 0 and < 1_000_000_000 } =>
            throw Invalid($"budget.time must be from 0 to the limit of {MostSeconds:N0} seconds"),
        _ => new Budget(
            budget.HasEvaluations ? Between(budget.Evaluations, "budget.evaluations", 1, MostCount) : null, budget.Time?.ToTimeSpan()),
    };

    public static JobState? State(V1.Job.Types.State state) => state switch
    {
        V1.Job.Types.State.Unspecified => null,
        _ => Enum.IsDefined(state) ? Enum.Parse<JobState>($"{state}") : throw Invalid($"there is no state {state}"),
    };

    public static string Worker(string name) => name.Length is > 0 and <= LongestId
        ? name
        : throw Invalid($"worker must be a name that no other worker uses, up to the limit of {LongestId} characters");

    public static int Points(int count, string field) => (int)Between(count, field, 0, MostPoints);

    public static string[] Held(IReadOnlyCollection<string> tickets) => [.. tickets.Take(Points(tickets.Count, "the count of held"))];

    public static Dictionary<string, Answer> Answers(IReadOnlyCollection<V1.Result> results, string[] outputs) => results
        .Take((int)Between(results.Count, "the count of results", 1, MostPoints))
        .DistinctBy(result => result.Ticket)
        .ToDictionary(result => result.Ticket, result => result.HasError
            ? new Answer(Outputs: null, string.Concat(result.Error.EnumerateRunes().Take(Answer.LongestError)))
            : new Answer(Array.ConvertAll(outputs, name => Output(result, name)), Error: null));

    private static double Output(V1.Result result, string name) => result.Outputs.TryGetValue(name, out var value)
        ? value
        : throw Invalid($"a result has no output '{name}'; give every output, with NaN for no value, or else an error");

    private static long Between(long value, string field, long min, long max) => min <= value && value <= max
        ? value
        : throw Invalid($"{field} is {value}; it must be from {min} to the limit of {max:N0}");

    private static JobException Invalid(string message) => new(Fault.Invalid, message);
}
