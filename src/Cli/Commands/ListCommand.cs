using System.CommandLine;
using SwarmOrleans.Cli.Output;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class ListCommand() : SwarmCommand("list", "List the jobs, oldest first", Json, Store)
{
    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        await using var stored = await StoredJobs.Open(parsed.StoreFolder());
        var (jobs, code) = await stored.ReadAll();
        if (jobs.Count == 0 && code == ExitCode.Done)
        {
            Terminal.Say($"there are no jobs in the store '{parsed.StoreFolder()}'");
        }
        else
        {
            Terminal.Print(parsed.GetValue(Json) ? jobs.Select(job => ResultJson.Of(job)) : ResultText.Table(jobs));
        }

        return code;
    }
}
