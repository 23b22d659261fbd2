using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;

namespace SwarmOrleans.Cli.Commands;

/// <summary>Runs jobs as a command's options say.</summary>
internal static class JobRunningExtensions
{
    /// <summary>Runs the jobs to their end or until Ctrl-C, and reports them.</summary>
    public static async Task<ExitCode> RunJobs(
        this ParseResult parseResult,
        IJobBackend jobs,
        IReadOnlyList<string> ids,
        IResultReporter reporter,
        EvaluatorWorkerRunner? evaluator,
        TimeProvider clock
    )
    {
        using var interrupt = new InterruptSignalHandler(clock);
        var resumeOptions = parseResult.FormatResumeOptions(evaluator);
        var runner = new JobRunner(jobs, reporter, evaluator, resumeOptions, clock, interrupt.Token);
        return await runner.Run(ids, parseResult.GetThreadCount());
    }
}
