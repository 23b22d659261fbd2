using System.CommandLine;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class ShowCommand : SwarmCommand
{
    public ShowCommand()
        : base("show", "Show a job's result, or its best point so far", Out, Json, Store) => Arguments.Add(JobArgument);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        await using var stored = await StoredJobs.Open(parsed.StoreFolder());
        var job = stored.Find(parsed.GetRequiredValue(JobArgument));
        await parsed.CreateReporter().Report(job, await job.Status());
        return ExitCode.Done;
    }
}
