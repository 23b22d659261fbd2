using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    InvalidInput = 2,
    Infeasible = 3,
    Interrupted = 130,
}

internal static class ExitCodes
{
    private static readonly ExitCode[] MildestFirst =
        [ExitCode.Done, ExitCode.Infeasible, ExitCode.Failed, ExitCode.InvalidInput, ExitCode.Interrupted];

    public static ExitCode Of(JobStatus status) => status switch
    {
        { State: JobState.Failed or JobState.Cancelled } => ExitCode.Failed,
        { State: JobState.Succeeded, Findings.Solution.IsAcceptable: false } => ExitCode.Infeasible,
        { State: JobState.Succeeded } => ExitCode.Done,
        _ => ExitCode.Interrupted,
    };

    /// <summary>A command on several jobs exits with the gravest of their codes.</summary>
    public static ExitCode Or(this ExitCode one, ExitCode other) =>
        Array.IndexOf(MildestFirst, one) >= Array.IndexOf(MildestFirst, other) ? one : other;
}
