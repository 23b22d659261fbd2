using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class RunCommand : SwarmCommand
{
    private const int MostJobs = 10_000;

    private static readonly Argument<string[]> Files =
        new("FILE") { Description = "Problem files, in YAML or JSON", Arity = ArgumentArity.OneOrMore };
    private static readonly Option<string> Seeds =
        new("--seeds") { Description = "Run each file once with each of these seeds", HelpName = "A..B" };

    public RunCommand()
        : base("run", "Solve problems", [Seed, Seeds, Algorithm, Evaluations, Threads, .. CrewOptions.All, Out, Json, .. Home.Options]) =>
        Arguments.Add(Files);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var files = parsed.GetRequiredValue(Files);
        var seeds = ReadSeeds(parsed, files.Length);
        var overrides = new Overrides(parsed.GetValue(Algorithm), parsed.GetValue(Evaluations));
        var crew = parsed.ReadCrew();
        var reading = Task.Run(() => (Read(files, overrides, crew, parsed.NamesServer()), parsed.CreateReporter()));
        await using var jobs = await parsed.OpenJobs(parsed.ThreadCount(), creating: reading);
        var (specs, reporter) = await reading;

        // All jobs are stored before any runs, so that a resume finishes the whole command. Those stored before a refusal still run.
        List<string> ids = [];
        var code = await Faults.Catch(async () =>
        {
            foreach (var (spec, seed) in specs.SelectMany(_ => seeds, (spec, seed) => (spec, seed)))
            {
                ids.Add((await jobs.Create(spec, seed)).Id);
            }

            return ExitCode.Done;
        });
        using var interruption = new Interruption();
        var runner = new JobRunner(jobs, reporter, crew, parsed.ResumeOptions(crew), interruption.Token);
        return code.Or(await runner.Run(ids, parsed.ThreadCount()));
    }

    /// <param name="onServer">Whether workers may come from elsewhere.</param>
    private static JobSpec[] Read(string[] files, Overrides overrides, Crew? crew, bool onServer)
    {
        if (crew is not null && !crew.Command.Contains(' ') && files is [_, .., var word]
            && Path.GetExtension(word).ToLowerInvariant() is not (".yaml" or ".yml" or ".json"))
        {
            throw new UsageException($"'{word}' is no problem file; put the whole command in quotes: --evaluator '{crew.Command} {word}'");
        }

        var read = Array.ConvertAll(files, file => Submission.Read(file, overrides));
        return (crew, Array.Find(read, one => one.Problem.Evaluator is not null)) switch
        {
            (null, { } needy) when !onServer =>
                throw new UsageException($"'{needy.Spec.FileName}' has an evaluator; name your program with --evaluator CMD"),
            (not null, null) => throw new UsageException(
                $"--evaluator is given, but '{files[0]}' does not say what it answers with; add evaluator: {{outputs: [NAME]}}"),
            _ => Array.ConvertAll(read, one => one.Spec),
        };
    }

    private static long?[] ReadSeeds(ParseResult parsed, int files)
    {
        var seed = parsed.GetValue(Seed);
        if (parsed.GetValue(Seeds) is not { } range)
        {
            return [seed];
        }

        if (seed is not null)
        {
            throw new UsageException("give --seed or --seeds, not both");
        }

        if (range.Split("..").Select(end => ParseWhole(end, 0, Limits.Count - 1)).ToArray() is not [{ } first, { } last] || first > last)
        {
            throw new UsageException($"--seeds takes a rising range of whole numbers, such as 1..10, not '{range}'");
        }

        return last - first < MostJobs / files
            ? [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => first + i)]
            : throw new UsageException($"--seeds {range} makes more jobs than the limit of {MostJobs:N0} for one command");
    }
}
