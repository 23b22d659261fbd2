using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>A child process, usually the <c>swarm</c> executable, and what it has written so far.</summary>
internal sealed class SwarmProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _errors = new();
    private readonly Task _readingErrors;
    private readonly Task<string> _output;
    private readonly TaskCompletionSource<string> _firstLine = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SwarmProcess(
        string program,
        string[] arguments,
        string folder,
        IReadOnlyDictionary<string, string> environment
    )
    {
        // A shell starts a background command with SIGINT ignored, and children inherit that. The tests of Ctrl-C need
        // the default back. env replaces itself with the program, so the process id is the program's.
        var start = new ProcessStartInfo("/usr/bin/env", ["--default-signal=INT", program, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SWARM" or "OTEL").ToArray())
        {
            start.Environment.Remove(name);
        }

        // Most of a short command's time goes to the JIT compiler. These settings save a fifth of that time.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = "64";
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _output = ReadOutput();
        _readingErrors = ReadErrors();
    }

    /// <summary>
    /// The executable under test. By default it is that of the Docker image, which is compiled ahead of time and so
    /// starts a third faster. A few tests do not repay that build, so SWARM_UNDER_TEST can name another executable.
    /// </summary>
    public static string Executable =>
        Environment.GetEnvironmentVariable("SWARM_UNDER_TEST") is { Length: > 0 } named
            ? Repository.PathOf(named)
            : DockerImageBuild.Executable;

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Errors
    {
        get
        {
            lock (_errors)
            {
                return _errors.ToString();
            }
        }
    }

    /// <summary>The first line of standard output.</summary>
    public Task<string> FirstLine => _firstLine.Task.WaitAsync(Wait.Timeout);

    /// <summary>Waits until standard error contains the text, and fails if the process ends without it.</summary>
    public async Task WaitForLog(string text)
    {
        await Wait.Until(() => _readingErrors.IsCompleted || Errors.Contains(text, StringComparison.Ordinal));
        Assert.True(Errors.Contains(text, StringComparison.Ordinal), Errors);
    }

    /// <summary>Waits until a server has started, and returns the addresses that it has logged.</summary>
    public async Task<(Uri Grpc, Uri Http)> WaitUntilServing()
    {
        await WaitForLog("serving ");
        return (FindAddress("gRPC"), FindAddress("HTTP"));

        Uri FindAddress(string protocol)
        {
            var match = Regex.Match(Errors, $@"{protocol} on ([^;\s]+)");
            return match.Success ? new Uri(match.Groups[1].Value) : null;
        }
    }

    /// <summary>Ends the process with SIGKILL.</summary>
    public Task Kill()
    {
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    /// <param name="name">Such as INT, TERM or STOP.</param>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    public async Task<ProcessResult> WaitForExit(TimeSpan? timeout = null)
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _output, _readingErrors).WaitAsync(timeout ?? Wait.Timeout);
        return new ProcessResult(_process.ExitCode, await _output, Errors);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task<string> ReadOutput()
    {
        var first = await _process.StandardOutput.ReadLineAsync();
        _firstLine.SetResult(first);
        return first is null ? "" : $"{first}\n{await _process.StandardOutput.ReadToEndAsync()}";
    }

    private async Task ReadErrors()
    {
        while (await _process.StandardError.ReadLineAsync() is { } line)
        {
            lock (_errors)
            {
                _errors.AppendLine(line);
            }
        }
    }
}
