using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary>A command that makes a job of each problem, in each of its forms and with each seed, and sees them to their end.</summary>
internal abstract class BatchCommand : SwarmCommand
{
    private const int MostJobs = 10_000;

    private static readonly Argument<string[]> Files =
        new("FILE") { Description = "Problem files, in YAML or JSON", Arity = ArgumentArity.OneOrMore };

    protected BatchCommand(string name, string description, params Option[] options)
        : base(name, description, [.. options, Evaluations, Threads, .. CrewOptions.All, .. Home.Options]) => Arguments.Add(Files);

    /// <param name="forms">How many jobs each file makes with one seed.</param>
    protected static long?[] ReadSeeds(ParseResult parsed, string range, int forms)
    {
        if (range.Split("..").Select(end => ParseWhole(end, 0, Limits.Count - 1)).ToArray() is not [{ } first, { } last] || first > last)
        {
            throw new UsageException($"--seeds takes a rising range of whole numbers, such as 1..10, not '{range}'");
        }

        return last - first < MostJobs / parsed.GetRequiredValue(Files).Length / forms
            ? [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => first + i)]
            : throw new UsageException($"--seeds {range} makes more jobs than the limit of {MostJobs:N0} for one command");
    }

    /// <summary>Jobs are reported file by file, within that by algorithm, and within that by seed.</summary>
    /// <param name="algorithms">Each in place of the file's; null for that one.</param>
    /// <param name="report">Makes the reporter, once the problems are known to be sound.</param>
    protected static async Task<(ExitCode Code, T Reporter)> RunAll<T>(
        ParseResult parsed, string?[] algorithms, long?[] seeds, Func<Submission[], T> report)
        where T : IReporter
    {
        var crew = parsed.ReadCrew();
        var reading = Task.Run(() =>
        {
            var read = Read(parsed, algorithms, crew);
            return (read, report(read));
        });
        await using var jobs = await parsed.OpenJobs(parsed.ThreadCount(), creating: reading);
        var (submissions, reporter) = await reading;

        // All jobs are stored before any runs, so that a resume finishes the whole command. Those stored before a refusal still run.
        List<string> ids = [];
        var code = await Faults.Catch(async () =>
        {
            foreach (var (spec, seed) in submissions.SelectMany(_ => seeds, (one, seed) => (one.Spec, seed)))
            {
                ids.Add((await jobs.Create(spec, seed)).Id);
            }

            return ExitCode.Done;
        });

        using var interruption = new Interruption();
        var runner = new JobRunner(jobs, reporter, crew, parsed.ResumeOptions(crew), interruption.Token);
        return (code.Or(await runner.Run(ids, parsed.ThreadCount())), reporter);
    }

    private static Submission[] Read(ParseResult parsed, string?[] algorithms, Crew? crew)
    {
        var files = parsed.GetRequiredValue(Files);
        if (crew is not null && !crew.Command.Contains(' ') && files is [_, .., var word]
            && Path.GetExtension(word).ToLowerInvariant() is not (".yaml" or ".yml" or ".json"))
        {
            throw new UsageException($"'{word}' is no problem file; put the whole command in quotes: --evaluator '{crew.Command} {word}'");
        }

        // A comparison names its algorithms, and must understand the problem to judge them.
        var (budget, isForServer) =
            (parsed.GetValue(Evaluations), parsed.NamesServer() && parsed.CommandResult.Command is not CompareCommand);
        Submission[] read = [.. files.SelectMany(file =>
            algorithms.Select((algorithm, i) => Submission.Read(file, new Overrides(algorithm, budget), warns: i == 0, isForServer)))];
        return (crew, Array.Find(read, one => one.Problem?.Evaluator is not null)) switch
        {
            // On a server, workers may come from elsewhere.
            (null, { } needy) when !parsed.NamesServer() =>
                throw new UsageException($"'{needy.Spec.FileName}' has an evaluator; name your program with --evaluator CMD"),
            (not null, null) => throw new UsageException(
                $"--evaluator is given, but '{files[0]}' does not say what it answers with; add evaluator: {{outputs: [NAME]}}"),
            _ => read,
        };
    }
}
