using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Output;

/// <summary>Gives out results in the forms that the command line asked for.</summary>
internal sealed class Reporter(bool json, ResultFolder? folder)
{
    private bool _hasPrinted;

    /// <summary>Whether a person sees the whole result, and so need not be told it again.</summary>
    public bool IsOnScreen => !json && !Console.IsOutputRedirected;

    public async Task Report(IJobs jobs, JobStatus status)
    {
        Terminal.Print(json ? [ResultJson.Of(status)] : _hasPrinted ? ["", .. ResultText.Of(status)] : ResultText.Of(status));
        _hasPrinted = true;
        if (folder is not null)
        {
            var what = status.Evaluator is null ? "result and history" : "result, history and evaluations";
            Terminal.Say($"wrote the {what} to {await folder.Write(jobs, status)}");
        }
    }
}
