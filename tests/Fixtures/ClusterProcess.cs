#nullable enable

using System.Collections.Concurrent;
using System.Diagnostics;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>
/// A server of a <see cref="PartitionableCluster"/>, which can be started again, with the log of all its runs.
/// </summary>
internal sealed class ClusterProcess(string[] program, string[] arguments) : IDisposable
{
    private readonly ConcurrentQueue<string> _log = [];
    private Process? _process;
    private volatile bool _hasStartedServing;
    private int _linesOfEarlierRuns;

    /// <summary>The command that starts <c>swarm</c> from now on.</summary>
    public string[] Program { get; set; } = program;

    public string Log => string.Join('\n', _log);

    public string LogOfPresentRun => string.Join('\n', _log.Skip(_linesOfEarlierRuns));

    public bool IsRunning => _process is { HasExited: false };

    public bool IsServing => _hasStartedServing && IsRunning;

    /// <summary>Starts the process unless it is running, as a supervisor would.</summary>
    public void EnsureRunning()
    {
        if (IsRunning)
        {
            return;
        }

        _process?.WaitForExit();
        _process?.Dispose();
        _hasStartedServing = false;
        _linesOfEarlierRuns = _log.Count;
        var start = new ProcessStartInfo(Program[0], [.. Program[1..], .. arguments]) { RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SWARM" or "OTEL").ToArray())
        {
            start.Environment.Remove(name);
        }

        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, received) =>
        {
            _log.Enqueue(received.Data ?? "");
            _hasStartedServing |= received.Data?.StartsWith("serving ", StringComparison.Ordinal) == true;
        };
        _process.BeginErrorReadLine();
    }

    /// <param name="name">Such as TERM, STOP or CONT.</param>
    public void Signal(string name) => ExternalProgram.Run("sh", "-c", $"kill -{name} {_process!.Id}");

    public async Task<int> WaitForExit()
    {
        await _process!.WaitForExitAsync();
        return _process.ExitCode;
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process?.Dispose();
    }
}
