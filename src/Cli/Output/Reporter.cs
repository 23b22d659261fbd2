using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Output;

/// <summary>Gives out results in the forms that the command line asked for.</summary>
internal sealed class Reporter(bool json, ResultFolder? folder)
{
    private bool _hasPrinted;

    public async Task Report(IJobs jobs, JobStatus status)
    {
        Terminal.Print(json ? [ResultJson.Of(status)] : _hasPrinted ? ["", .. ResultText.Of(status)] : ResultText.Of(status));
        _hasPrinted = true;
        if (folder is not null)
        {
            Terminal.Say($"wrote the result and history to {await folder.Write(jobs, status)}");
        }
    }
}
