using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Commands;

/// <summary>The options that several commands share.</summary>
internal static class CommonOptions
{
    private const int MostThreads = 1024;

    public static Argument<string> JobArgument { get; } = new("JOB") { Description = "A job's id, or the start of it" };

    public static Option<string> Store { get; } = new("--store")
    {
        Description = "The folder where jobs are kept; also SWARM_STORE",
        HelpName = "DIR",
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable("SWARM_STORE") is { Length: > 0 } folder ? folder : ".swarm",
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print one line of JSON for each job" };

    public static Option<string> Out { get; } = new("--out")
    {
        Description = "Also write each job's result and history, as JSON and CSV, to a folder inside this one",
        HelpName = "DIR",
    };

    public static Option<long?> Threads { get; } =
        Whole("--threads", "How many jobs run at once; by default, one for each core", 1, MostThreads);

    public static Option<long?> Whole(string name, string description, long min, long max) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (ParseWhole(text, min, max) is null)
            {
                result.AddError($"{name} takes a whole number from {min:N0} to {max:N0}, not '{text}'");
            }

            return ParseWhole(text, min, max);
        },
    };

    /// <summary>Accepts 1e6 and 1_000_000 too, as a problem file does.</summary>
    public static long? ParseWhole(string text, long min, long max) =>
        Typography.TryNumber(text.Replace("_", ""), out var number) && double.IsInteger(number) && min <= number && number <= max
            ? (long)number
            : null;

    public static string StoreFolder(this ParseResult parsed) =>
        parsed.GetValue(Store) is { Length: > 0 } folder ? folder : throw new UsageException("--store needs a folder");

    /// <summary>What to type to continue the jobs of this command.</summary>
    public static string ResumeCommandLine(this ParseResult parsed) =>
        parsed.GetResult(Store) is { Implicit: false } ? $"swarm resume --store {ShellWord(parsed.StoreFolder())}" : "swarm resume";

    public static int ThreadCount(this ParseResult parsed) => (int)(parsed.GetValue(Threads) ?? Environment.ProcessorCount);

    public static Reporter CreateReporter(this ParseResult parsed) =>
        new(parsed.GetValue(Json), parsed.GetValue(Out) is { } folder ? new ResultFolder(folder) : null);

    private static string ShellWord(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c)) ? text : $"'{text.Replace("'", @"'\''")}'";
}
