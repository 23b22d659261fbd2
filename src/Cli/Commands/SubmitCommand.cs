using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Reports.Jobs;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary><c>swarm submit</c> queues a job and prints its id, without waiting for it.</summary>
internal sealed class SubmitCommand : SwarmCommand
{
    private static readonly Option<string> RequestId = new("--request-id")
    {
        Description = "Makes the command safe to repeat: one id makes one job",
        HelpName = "TEXT",
    };

    public SubmitCommand()
        : base(
            "submit",
            "Queue a job, and print its id",
            [Seed, Algorithm, Evaluations, Time, RequestId, Json, .. JobLocationOptions.All]
        ) => Arguments.Add(FileArgument);

    protected override async Task<ExitCode> Execute(ParseResult parseResult)
    {
        var overrides = parseResult.GetOverrides(parseResult.GetValue(Algorithm));
        var path = parseResult.GetRequiredValue(FileArgument);
        var reading = Task.Run(() => LoadedProblem.Read(path, overrides, isForServer: parseResult.UsesServer()));
        await using var jobs = await parseResult.OpenJobs(Clock, problemLoading: reading);
        var loaded = await reading;
        var job = await jobs.Create(loaded.Spec, parseResult.GetValue(Seed), parseResult.GetValue(RequestId));
        Terminal.Print(parseResult.GetValue(Json) ? ResultJson.Serialize(job) : job.Id);
        if (job.Evaluator is not null)
        {
            Terminal.Info($"the job needs workers: swarm worker {job.Id} --evaluator CMD");
        }
        else if (!jobs.IsServer)
        {
            Terminal.Info(
                "the job is stored; 'swarm serve', 'swarm resume' or 'swarm watch' on this store will run it"
            );
        }

        return ExitCode.Success;
    }
}
