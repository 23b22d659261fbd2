using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary>A command on one job.</summary>
internal abstract class JobCommand : SwarmCommand
{
    protected JobCommand(string name, string description, params Option[] options)
        : base(name, description, [.. options, .. Home.Options]) => Arguments.Add(JobArgument);

    protected sealed override async Task<ExitCode> Execute(ParseResult parsed)
    {
        await using var jobs = await parsed.OpenJobs();
        return await Execute(parsed, jobs, await jobs.Named(parsed.GetRequiredValue(JobArgument)));
    }

    protected abstract Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id);
}

internal sealed class ShowCommand() : JobCommand("show", "Show a job's result, or its best point so far", Out, Json)
{
    protected override async Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id)
    {
        await parsed.CreateReporter().Report(jobs, await jobs.Status(id));
        return ExitCode.Done;
    }
}

internal sealed class ReportCommand() : JobCommand("report", "Write a job's report as one HTML file, and print its path", Target)
{
    private static readonly Option<string> Target = new("--out")
    {
        Description = "A file that ends in .html, or else a folder; by default NAME-JOB.html in this one",
        HelpName = "PATH",
    };

    protected override async Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id)
    {
        var path = parsed.GetValue(Target) ?? "";
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
        {
            path = Path.Combine(path, $"{ResultFile.Stem((await jobs.Status(id)).Name, id)}.html");
        }

        var report = await jobs.Archive.Report(id);
        await ResultFolder.Save(path, file => file.WriteAsync(report));
        Terminal.Print(path);
        return ExitCode.Done;
    }
}

internal class WatchCommand(string name, string description, params Option[] options)
    : JobCommand(name, description, [.. options, Out, Json])
{
    public WatchCommand()
        : this("watch", "Follow a job to its end, and show its result")
    {
    }

    protected override Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id) => Watch(parsed, jobs, id, crew: null);

    protected static async Task<ExitCode> Watch(ParseResult parsed, IJobs jobs, string id, Crew? crew)
    {
        using var interruption = new Interruption();
        var runner = new JobRunner(jobs, parsed.CreateReporter(), crew, parsed.ResumeOptions(crew), interruption.Token);
        return await runner.Run([id], parallelism: 1, outlastPauses: true);
    }
}

internal sealed class WorkerCommand() : WatchCommand("worker", "Evaluate a job's points with your program, to its end", CrewOptions.All)
{
    protected override async Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id)
    {
        var crew = parsed.ReadCrew() ?? throw new UsageException("a worker needs its program; give --evaluator CMD");
        return await jobs.Status(id) switch
        {
            { Evaluator: null } => throw new UsageException($"job {id} has no evaluator, so it takes no workers"),
            { State: JobState.Running } when !jobs.RunByThemselves =>
                throw new UsageException($"job {id} runs in another process, and workers can join only through a server; give --server"),
            _ => await Watch(parsed, jobs, id, crew),
        };
    }
}

/// <summary>Pause, or cancel.</summary>
internal sealed class HaltCommand(string name, string description, Func<IJobs, string, Task<JobStatus>> halt)
    : JobCommand(name, description, Json)
{
    protected override async Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id)
    {
        var job = await halt(jobs, id);
        Terminal.Say($"job {id} is {job.StateName} at {job.Findings.Evaluations:N0} evaluations");
        Terminal.Print(parsed.GetValue(Json) ? [ResultJson.Of(job)] : Array.Empty<string>());
        return ExitCode.Done;
    }
}

internal sealed class DeleteCommand() : JobCommand("delete", "Remove a job and all that is stored of it")
{
    protected override async Task<ExitCode> Execute(ParseResult parsed, IJobs jobs, string id)
    {
        await jobs.Delete(id);
        Terminal.Say($"deleted job {id}");
        return ExitCode.Done;
    }
}
