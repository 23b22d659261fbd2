using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Silo;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class RunCommand : SwarmCommand
{
    private const int MostJobs = 10_000;

    private static readonly Argument<string[]> Files =
        new("FILE") { Description = "Problem files, in YAML or JSON", Arity = ArgumentArity.OneOrMore };
    private static readonly Option<long?> Seed = Whole("--seed", "The seed, in place of the file's", 0, Limits.Count - 1);
    private static readonly Option<string> Seeds =
        new("--seeds") { Description = "Run each file once with each of these seeds", HelpName = "A..B" };
    private static readonly Option<long?> Evaluations = Whole("--evaluations", "The budget, in place of the file's", 1, Limits.Count);

    private static readonly Option<string> Algorithm = new("--algorithm")
    {
        Description = $"The algorithm, in place of the file's: {string.Join(", ", Algorithms.All.Select(algorithm => algorithm.Name))}",
        HelpName = "NAME",
    };

    public RunCommand()
        : base("run", "Solve problems", Seed, Seeds, Algorithm, Evaluations, Threads, Out, Json, Store) => Arguments.Add(Files);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var files = parsed.GetRequiredValue(Files);
        var seeds = ReadSeeds(parsed, files.Length);
        var overrides = new Overrides(parsed.GetValue(Algorithm), parsed.GetValue(Evaluations));
        var submissions = Array.ConvertAll(files, file => Submission.Read(file, overrides));
        var reporter = parsed.CreateReporter();

        using var interruption = new Interruption();
        await using var silo = await EmbeddedSilo.Start(parsed.StoreFolder(), parsed.ThreadCount());

        // All jobs are stored before any runs, so that a resume finishes the whole command.
        List<IJobGrain> jobs = [];
        foreach (var (problem, spec) in submissions)
        {
            foreach (var seed in seeds ?? [problem.Seed ?? Random.Shared.Next()])
            {
                jobs.Add(silo.Job(JobId.New()));
                await jobs[^1].Create(spec, seed);
            }
        }

        return await new JobRunner(reporter, parsed.ResumeCommandLine(), interruption.Token).Run(jobs, parsed.ThreadCount());
    }

    private static long[]? ReadSeeds(ParseResult parsed, int files)
    {
        var seed = parsed.GetValue(Seed);
        if (parsed.GetValue(Seeds) is not { } range)
        {
            return seed is null ? null : [seed.Value];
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
