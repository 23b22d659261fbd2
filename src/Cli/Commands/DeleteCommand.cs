using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class DeleteCommand : SwarmCommand
{
    public DeleteCommand()
        : base("delete", "Remove a job and all that is stored of it", Store) => Arguments.Add(JobArgument);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        await using var stored = await StoredJobs.Open(parsed.StoreFolder());
        var job = stored.Find(parsed.GetRequiredValue(JobArgument));
        if (!await job.Delete())
        {
            throw new JobException($"job {job.GetPrimaryKeyString()} is running in another process; stop that one first");
        }

        Terminal.Say($"deleted job {job.GetPrimaryKeyString()}");
        return ExitCode.Done;
    }
}
