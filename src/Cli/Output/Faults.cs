using System.Security.Authentication;
using Grpc.Core;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Output;

/// <summary>The command line asks for something that cannot be.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>Shows faults as messages, never as stack traces.</summary>
internal static class Faults
{
    private const int CharactersAroundPlace = 60;

    public static async Task<ExitCode> Catch(Func<Task<ExitCode>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault)
        {
            return Show(fault);
        }
    }

    public static Fault? KindOf(Exception fault) => fault switch
    {
        ProblemException or UsageException => Fault.Invalid,
        JobException refusal => refusal.Fault,
        RpcException refusal => Refusals.FaultOf(refusal.StatusCode),
        _ => null,
    };

    private static ExitCode Show(Exception fault)
    {
        if (fault is OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }

        Terminal.Error(fault switch
        {
            ProblemException or UsageException or JobException or BrokenEvaluatorException => fault.Message,
            IOException or UnauthorizedAccessException => fault.Message,
            RpcException { Status.DebugException: { } cause } =>
                $"cannot reach the server ({cause.GetBaseException().Message.TrimEnd('.')}); "
                    + (cause.GetBaseException() is AuthenticationException { Message: var why } && why.Contains("certificate chain")
                        ? "if you trust it, name its authority in SSL_CERT_FILE"
                        : "--server takes the gRPC port, with https:// if that has TLS"),
            RpcException refusal => refusal.Status.Detail,
            OutOfMemoryException => "this machine has too little memory; use fewer particles, or fewer --threads",
            _ => $"swarm itself is at fault ({fault.GetType().Name}: {fault.Message}); what was committed is safe",
        });
        if (fault is ProblemException { Place: { } place })
        {
            PointAt(place);
        }

        return KindOf(fault) is Fault.Invalid or Fault.NotFound or Fault.Taken ? ExitCode.InvalidInput : ExitCode.Failed;
    }

    private static void PointAt(Place place)
    {
        var (line, column) = (place.LineText, place.Column - 1);
        var (from, to) = (Math.Max(0, column - CharactersAroundPlace), Math.Min(line.Length, column + CharactersAroundPlace));
        if (line.Trim() != "")
        {
            Terminal.Say($"  {line[from..to]}");
            Terminal.Say($"  {new string(' ', column - from)}^");
        }
    }
}
