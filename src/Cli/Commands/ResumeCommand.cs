using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class ResumeCommand : SwarmCommand
{
    private static readonly Argument<string?> Job = new("JOB")
    {
        Description = "A job's id, or the start of it; by default, all unfinished jobs",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<long?> MoreEvaluations = BudgetOption("A larger total, for a job that has spent its evaluations");

    private static readonly Option<string> MoreTime =
        new("--time") { Description = "A larger total, such as 2h, for a job that has spent its time", HelpName = "TIME" };

    public ResumeCommand()
        : base("resume", "Continue jobs to their end",
            [MoreEvaluations, MoreTime, Threads, .. CrewOptions.All, Out, Json, .. Home.Options]) => Arguments.Add(Job);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var budget = new Budget(
            parsed.GetValue(MoreEvaluations),
            parsed.GetValue(MoreTime) is { } time ? StopReader.Duration(time, cause => new ProblemException($"--time: {cause}")) : null);
        var (name, extends) = (parsed.GetValue(Job), budget != new Budget());
        if (name is null && extends)
        {
            throw new UsageException("name the job that is to get the larger budget");
        }

        var (crew, reporter) = (parsed.ReadCrew(), parsed.CreateReporter());
        await using var jobs = await parsed.OpenJobs(parsed.ThreadCount());
        var ids = name is null ? await ResumeAll(jobs) : [await ResumeOne(jobs, await jobs.Named(name), extends ? budget : null)];
        using var interruption = new Interruption();
        return await new JobRunner(jobs, reporter, crew, parsed.ResumeOptions(crew), interruption.Token).Run(ids, parsed.ThreadCount());
    }

    private static async Task<string> ResumeOne(IJobs jobs, string id, Budget? budget)
    {
        var job = budget is null ? await jobs.Status(id) : await jobs.Extend(id, budget);
        return await TryResume(jobs, job) ? id : throw new JobException(Fault.WrongState, Elsewhere(job));
    }

    private static async Task<List<string>> ResumeAll(IJobs jobs)
    {
        List<string> ids = [];
        await foreach (var job in jobs.Unfinished())
        {
            if (await TryResume(jobs, job))
            {
                ids.Add(job.Id);
            }
            else
            {
                Terminal.Say(Elsewhere(job));
            }
        }

        if (ids.Count == 0)
        {
            Terminal.Say("there is nothing to resume");
        }

        return ids;
    }

    private static async Task<bool> TryResume(IJobs jobs, JobStatus job)
    {
        if (job.State == JobState.Paused)
        {
            await jobs.Resume(job.Id);
        }

        return job.State != JobState.Running || jobs.RunByThemselves;
    }

    private static string Elsewhere(JobStatus job) => $"job {job.Id} is already running in another process; 'swarm watch' follows it";
}
