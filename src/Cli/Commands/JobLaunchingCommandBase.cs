using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Language;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary>
/// The base class of <c>run</c> and <c>compare</c>. It creates a job for each combination of problem file, algorithm
/// and seed, and runs them all to their end.
/// </summary>
internal abstract class JobLaunchingCommandBase : SwarmCommand
{
    private const int MaxJobs = 10_000;

    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "Problem files, in YAML or JSON",
        Arity = ArgumentArity.OneOrMore,
    };

    protected JobLaunchingCommandBase(string name, string description, params Option[] options)
        : base(
            name,
            description,
            [.. options, Evaluations, Time, Threads, .. EvaluatorOptions.All, .. JobLocationOptions.All]
        ) => Arguments.Add(Files);

    /// <param name="jobsPerSeed">How many jobs each file makes with one seed.</param>
    protected static long?[] ReadSeeds(ParseResult parseResult, string range, int jobsPerSeed)
    {
        var ends = range.Split("..").Select(end => ParseInteger(end, 0, Limits.ExactInteger - 1)).ToArray();
        if (ends is not [{ } first, { } last] || first > last)
        {
            throw new UsageException($"--seeds takes a rising range of whole numbers, such as 1..10, not '{range}'");
        }

        var maxSeeds = MaxJobs / parseResult.GetRequiredValue(Files).Length / jobsPerSeed;
        if (last - first >= maxSeeds)
        {
            throw new UsageException($"--seeds {range} makes more jobs than the limit of {MaxJobs:N0} for one command");
        }

        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => first + i)];
    }

    /// <summary>Creates and runs the jobs. They are reported in the order of file, then algorithm, then seed.</summary>
    /// <param name="algorithms">Each replaces the file's algorithm; null keeps it.</param>
    /// <param name="createReporter">Creates the reporter once the problems have been validated.</param>
    protected static async Task<(ExitCode Code, T Reporter)> RunAll<T>(
        ParseResult parseResult,
        string?[] algorithms,
        long?[] seeds,
        Func<LoadedProblem[], T> createReporter
    )
        where T : IResultReporter
    {
        var evaluator = parseResult.ReadEvaluator();
        var reading = Task.Run(() =>
        {
            var problems = ReadProblems(parseResult, algorithms, evaluator);
            return (problems, createReporter(problems));
        });
        await using var jobs = await parseResult.OpenJobs(Clock, parseResult.GetThreadCount(), problemLoading: reading);
        var (submissions, reporter) = await reading;

        // All jobs are stored before any runs, so that a resume finishes the whole command. If one is rejected, the
        // earlier ones still run.
        List<string> ids = [];
        var code = await ErrorPrinter.RunAndReport(async () =>
        {
            foreach (var submission in submissions)
            {
                (jobs as EmbeddedJobBackend)?.Preload(submission.Spec, submission.Problem!);
                foreach (var seed in seeds)
                {
                    var job = await jobs.Create(submission.Spec, seed);
                    ids.Add(job.Id);
                }
            }

            return ExitCode.Success;
        });

        var runCode = await parseResult.RunJobs(jobs, ids, reporter, evaluator, Clock);
        return (code.MostSevere(runCode), reporter);
    }

    private static LoadedProblem[] ReadProblems(
        ParseResult parseResult,
        string?[] algorithms,
        EvaluatorWorkerRunner? evaluator
    )
    {
        var files = parseResult.GetRequiredValue(Files);
        ThrowIfEvaluatorLacksQuotes(evaluator, files);

        // A comparison needs the parsed problem to judge the runs, so it cannot leave the parsing to a server.
        var isForServer = parseResult.UsesServer() && parseResult.CommandResult.Command is not CompareCommand;
        List<LoadedProblem> problems = [];
        foreach (var file in files)
        {
            foreach (var (i, algorithm) in algorithms.Index())
            {
                var overrides = parseResult.GetOverrides(algorithm);
                problems.Add(LoadedProblem.Read(file, overrides, printWarnings: i == 0, isForServer));
            }
        }

        // On a server the workers may run elsewhere, so --evaluator is optional there.
        var withEvaluator = problems.Find(loaded => loaded.Problem?.Evaluator is not null);
        if (withEvaluator is not null && evaluator is null && !parseResult.UsesServer())
        {
            throw new UsageException(
                $"'{withEvaluator.Spec.FileName}' has an evaluator; name your program with --evaluator CMD"
            );
        }

        if (withEvaluator is null && evaluator is not null)
        {
            throw new UsageException(
                $"--evaluator is given, but '{files[0]}' does not say what it answers with; "
                    + "add evaluator: {outputs: [NAME]}"
            );
        }

        return [.. problems];
    }

    /// <summary>
    /// Catches <c>--evaluator python3 model.py</c>, where the script would be taken for a problem file.
    /// </summary>
    private static void ThrowIfEvaluatorLacksQuotes(EvaluatorWorkerRunner? evaluator, string[] files)
    {
        if (evaluator is null || evaluator.Command.Contains(' ') || files is not [_, .., var last])
        {
            return;
        }

        if (Path.GetExtension(last).ToLowerInvariant() is not (".yaml" or ".yml" or ".json"))
        {
            throw new UsageException(
                $"'{last}' is no problem file; put the whole command in quotes: "
                    + $"--evaluator '{evaluator.Command} {last}'"
            );
        }
    }
}
