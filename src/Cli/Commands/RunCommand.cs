using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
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
        : base("run", "Solve problems", [Seed, Seeds, Algorithm, Evaluations, Threads, Out, Json, .. Home.Options]) => Arguments.Add(Files);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var files = parsed.GetRequiredValue(Files);
        var seeds = ReadSeeds(parsed, files.Length);
        var overrides = new Overrides(parsed.GetValue(Algorithm), parsed.GetValue(Evaluations));
        var reading = Task.Run(() => (Array.ConvertAll(files, file => Submission.Read(file, overrides).Spec), parsed.CreateReporter()));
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
        return code.Or(await new JobRunner(jobs, reporter, parsed.ResumeCommandLine(), interruption.Token).Run(ids, parsed.ThreadCount()));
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
