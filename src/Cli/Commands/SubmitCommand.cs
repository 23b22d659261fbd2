using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Reports.Results;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class SubmitCommand : SwarmCommand
{
    private static readonly Option<string> RequestId = new("--request-id")
    {
        Description = "Makes the command safe to repeat: one id makes one job",
        HelpName = "TEXT",
    };

    public SubmitCommand()
        : base("submit", "Queue a job, and print its id", [Seed, Algorithm, Evaluations, RequestId, Json, .. Home.Options]) =>
        Arguments.Add(FileArgument);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var overrides = new Overrides(parsed.GetValue(Algorithm), parsed.GetValue(Evaluations));
        var reading = Task.Run(() => Submission.Read(parsed.GetRequiredValue(FileArgument), overrides, isForServer: parsed.NamesServer()));
        await using var jobs = await parsed.OpenJobs(creating: reading);
        var job = await jobs.Create((await reading).Spec, parsed.GetValue(Seed), parsed.GetValue(RequestId));
        Terminal.Print(parsed.GetValue(Json) ? ResultJson.Of(job) : job.Id);
        if (job.Evaluator is not null)
        {
            Terminal.Say($"the job needs workers: swarm worker {job.Id} --evaluator CMD");
        }
        else if (!jobs.RunByThemselves)
        {
            Terminal.Say("the job is stored; 'swarm serve', 'swarm resume' or 'swarm watch' on this store will run it");
        }

        return ExitCode.Done;
    }
}
