using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary><c>swarm resume</c> continues one job or all unfinished jobs, optionally with a larger budget.</summary>
internal sealed class ResumeCommand : SwarmCommand
{
    private static readonly Argument<string?> Job = new("JOB")
    {
        Description = "A job's id, or the start of it; by default, all unfinished jobs",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<long?> MoreEvaluations = BudgetOption(
        "A larger total, for a job that has spent its evaluations"
    );

    private static readonly Option<string> MoreTime = TimeOption(
        "A larger total, such as 2h, for a job that has spent its time"
    );

    public ResumeCommand()
        : base(
            "resume",
            "Continue jobs to their end",
            [MoreEvaluations, MoreTime, Threads, .. EvaluatorOptions.All, Out, Json, .. JobLocationOptions.All]
        ) => Arguments.Add(Job);

    protected override async Task<ExitCode> Execute(ParseResult parseResult)
    {
        var budget = new JobBudget(parseResult.GetValue(MoreEvaluations), parseResult.GetTime(MoreTime));
        var name = parseResult.GetValue(Job);
        var extends = budget != new JobBudget();
        if (name is null && extends)
        {
            throw new UsageException("name the job that is to get the larger budget");
        }

        var evaluator = parseResult.ReadEvaluator();
        var reporter = parseResult.CreateReporter();
        await using var jobs = await parseResult.OpenJobs(Clock, parseResult.GetThreadCount());
        var newBudget = extends ? budget : null;
        var ids = name is null ? await ResumeAll(jobs) : [await ResumeOne(jobs, await jobs.ResolveId(name), newBudget)];
        return await parseResult.RunJobs(jobs, ids, reporter, evaluator, Clock);
    }

    private static async Task<string> ResumeOne(IJobBackend jobs, string id, JobBudget? budget)
    {
        var job = budget is null ? await jobs.GetStatus(id) : await jobs.Extend(id, budget);
        return await TryResume(jobs, job)
            ? id
            : throw new JobException(JobErrorKind.WrongState, DescribeRunningElsewhere(job));
    }

    private static async Task<List<string>> ResumeAll(IJobBackend jobs)
    {
        List<string> ids = [];
        await foreach (var job in jobs.ListUnfinished())
        {
            if (await TryResume(jobs, job))
            {
                ids.Add(job.Id);
            }
            else
            {
                Terminal.Info(DescribeRunningElsewhere(job));
            }
        }

        if (ids.Count == 0)
        {
            Terminal.Info("there is nothing to resume");
        }

        return ids;
    }

    /// <summary>Queues the job if it is paused. Returns false if another local process is running it.</summary>
    private static async Task<bool> TryResume(IJobBackend jobs, JobStatus job)
    {
        if (job.State == JobState.Paused)
        {
            await jobs.Resume(job.Id);
        }

        return job.State != JobState.Running || jobs.IsServer;
    }

    private static string DescribeRunningElsewhere(JobStatus job) =>
        $"job {job.Id} is already running in another process; 'swarm watch' follows it";
}
