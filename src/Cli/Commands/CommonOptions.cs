using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Optimization.Algorithms;

namespace SwarmOrleans.Cli.Commands;

/// <summary>The options that several commands share.</summary>
internal static class CommonOptions
{
    private const int MaxThreads = 1024;

    public static Argument<string> JobArgument { get; } = new("JOB") { Description = "A job's id, or the start of it" };

    public static Argument<string> FileArgument { get; } =
        new("FILE") { Description = "A problem file, in YAML or JSON" };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print one line of JSON for each job" };

    public static Option<string> Out { get; } =
        new("--out")
        {
            Description =
                "Also write each job's report, and its result and history as JSON and CSV, to a folder inside this one",
            HelpName = "DIR",
        };

    public static Option<long?> Threads { get; } =
        IntegerOption("--threads", "How many threads compute at once; by default, one for each core", 1, MaxThreads);

    public static Option<long?> Seed { get; } =
        IntegerOption("--seed", "The seed, in place of the file's", 0, Limits.ExactInteger - 1);

    public static Option<long?> Evaluations { get; } = BudgetOption("The budget, in place of the file's");

    public static Option<string> Time { get; } =
        TimeOption("How long a job may run, such as 10m, in place of the file's time and of the default budget");

    public static Option<string> Algorithm { get; } =
        new("--algorithm")
        {
            Description =
                $"The algorithm, in place of the file's: "
                + $"{string.Join(", ", AlgorithmCatalog.All.Select(algorithm => algorithm.Name))}; "
                + "or with settings, as '{name: de, particles: 40}'",
            HelpName = "NAME",
        };

    /// <summary>
    /// Creates the --evaluations option. Like a problem file, it reads 100.000 as a hundred thousand.
    /// </summary>
    public static Option<long?> BudgetOption(string description) =>
        IntegerOption("--evaluations", description, 1, Limits.ExactInteger, text =>
            $"{TextNormalizer.ParseThousandsWithPoints(text)}" is [_, ..] plain ? plain : text
        );

    public static Option<string> TimeOption(string description) =>
        new("--time") { Description = description, HelpName = "TIME" };

    public static TimeSpan? GetTime(this ParseResult parseResult, Option<string> option) =>
        parseResult.GetValue(option) is { } time
            ? StopRulesReader.ParseDuration(time, cause => new ProblemException($"{option.Name}: {cause}"))
            : null;

    /// <param name="algorithm">Null to keep the file's.</param>
    public static ProblemOverrides GetOverrides(this ParseResult parseResult, string? algorithm) =>
        new(algorithm, parseResult.GetValue(Evaluations), parseResult.GetTime(Time));

    public static Option<long?> IntegerOption(
        string name,
        string description,
        long min,
        long max,
        Func<string, string>? normalize = null
    ) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = normalize?.Invoke(result.Tokens[0].Value) ?? result.Tokens[0].Value;
                var number = ParseInteger(text, min, max);
                if (number is null)
                {
                    result.AddError($"{name} takes a whole number from {min:N0} to {max:N0}, not '{text}'");
                }

                return number;
            },
        };

    /// <summary>
    /// Parses a whole number, also in forms such as 1e6 and 1_000_000. Returns null if it is invalid or out of range.
    /// </summary>
    public static long? ParseInteger(string text, long min, long max)
    {
        var isInteger =
            TextNormalizer.TryParseNumber(text.Replace("_", ""), out var number) && double.IsInteger(number);
        return isInteger && min <= number && number <= max ? (long)number : null;
    }

    public static int GetThreadCount(this ParseResult parseResult) =>
        (int)(parseResult.GetValue(Threads) ?? Environment.ProcessorCount);

    public static ConsoleResultReporter CreateReporter(this ParseResult parseResult) =>
        new(parseResult.GetValue(Json), parseResult.GetValue(Out) is { } folder ? new ResultFolder(folder) : null);
}
