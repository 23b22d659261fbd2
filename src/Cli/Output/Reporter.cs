using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Output;

/// <summary>Takes each job as it ends or is put aside.</summary>
internal interface IReporter
{
    /// <summary>Whether a person sees the whole result, and so need not be told it again.</summary>
    bool IsOnScreen { get; }

    Task Report(IJobs jobs, JobStatus status);
}

/// <summary>Gives out results in the forms that the command line asked for.</summary>
internal sealed class Reporter(bool json, ResultFolder? folder) : IReporter
{
    private bool _hasPrinted;

    public bool IsOnScreen => !json && !Console.IsOutputRedirected;

    public async Task Report(IJobs jobs, JobStatus status)
    {
        Terminal.Print(json ? [ResultJson.Of(status)] : _hasPrinted ? ["", .. ResultText.Of(status)] : ResultText.Of(status));
        _hasPrinted = true;
        if (folder is not null)
        {
            var result = status.Findings.Front is not null
                ? "result, front"
                : status.Findings.Simulation is null ? "result" : "result, schedule, series";
            var what = status.Evaluator is null ? $"{result} and history" : $"{result}, history and evaluations";
            Terminal.Say($"wrote the {what} to {await folder.Write(jobs, status)}");
        }
    }
}
