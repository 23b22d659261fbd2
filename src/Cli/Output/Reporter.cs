using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;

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
        Terminal.Print(json ? [ResultJson.Of(status)] : _hasPrinted ? [""] : Array.Empty<string>());
        Terminal.Print(json ? [] : ResultText.Of(status).Prepend(ResultText.Headline(status)));
        _hasPrinted = true;
        foreach (var warning in json ? status.Findings.Warnings ?? [] : [])
        {
            Terminal.Warn(warning);
        }

        if (folder is not null)
        {
            var comfort = $"the result is stored, so try 'swarm show {status.Id} --out DIR'";
            var path = await folder.Write(status.Name, status.Id, ResultFile.Of(status, jobs.Archive), comfort);
            Terminal.Say($"wrote the report, and the result as JSON and CSV, to {path}");
        }
    }
}
