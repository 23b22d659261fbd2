using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Channels;

namespace SwarmOrleans.Cli.Programs;

/// <summary>One run of the user's command, with its three pipes. Values reach it on standard input alone.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int LongestLine = 1 << 20;
    private const int Kill9 = 9;
    private const int CountUnread = 0x541B;

    /// <summary>
    /// In a session of its own, a program does not die of the Ctrl-C that is meant for us and so fail its point, and all that
    /// it has started can be ended together, orphans included.
    /// </summary>
    private static readonly string[] Detach = [.. ((string[])["/usr/bin/setsid", "/bin/setsid"]).Where(File.Exists).Take(1)];

    private static readonly TimeSpan LastWords = TimeSpan.FromMilliseconds(200);

    private readonly Process _process;
    private readonly Channel<string> _lines =
        Channel.CreateBounded<string>(new BoundedChannelOptions(64) { AllowSynchronousContinuations = true });

    private readonly CancellationTokenSource _gone = new();
    private readonly Task _hearingErrors;
    private bool _isDeaf;

    public ChildProcess(string command)
    {
        string[] words = [.. Detach, "/bin/sh", "-c", command];
        var start = OperatingSystem.IsWindows() ? new ProcessStartInfo("cmd.exe", $"/s /c \"{command}\"") : new(words[0], words[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        start.Environment.Remove("SWARM_KEY");
        start.Environment.Remove("SWARM_POSTGRES");
        _process = Process.Start(start)!;
        _hearingErrors = Read(_process.StandardError, line =>
        {
            Errors.Add(line);
            return ValueTask.CompletedTask;
        });
        _ = HearOutput();
    }

    /// <summary>Standard output. It ends when the program does.</summary>
    public ChannelReader<string> Lines => _lines.Reader;

    public Tail Errors { get; } = new();

    public bool IsListening { get; private set; } = true;

    /// <summary>Whether it is known not to have read the last line that was sent. Only Linux can tell for one that still runs.</summary>
    public bool HasUnreadInput => _isDeaf || (IsListening && OperatingSystem.IsLinux()
        && Control(((PipeStream)_process.StandardInput.BaseStream).SafePipeHandle, CountUnread, out var bytes) == 0 && bytes > 1);

    /// <summary>A program that has gone shows that by the end of its output, so a broken pipe is no news.</summary>
    public async Task Send(string line)
    {
        try
        {
            await _process.StandardInput.WriteAsync(line + "\n");
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException)
        {
            _isDeaf = true;
        }
    }

    /// <summary>Closes its input, at which a program finishes the point in hand, flushes its output and exits.</summary>
    public void HangUp()
    {
        if (IsListening)
        {
            IsListening = false;
            _process.StandardInput.BaseStream.Dispose();
        }
    }

    /// <summary>Its exit code, or null if it still runs after this long.</summary>
    public async Task<int?> Exit(TimeSpan patience)
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _hearingErrors).WaitAsync(patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _process.HasExited ? _process.ExitCode : null;
    }

    /// <summary>Ends the program and all that it has started.</summary>
    public void Dispose()
    {
        // Walking the tree finds what has left the session, but is slow, and finds nothing once the root has gone.
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
        }

        if (Detach is not [])
        {
            _ = Kill(-_process.Id, Kill9);
        }

        HangUp();
        _gone.Cancel();
        _process.StandardOutput.Dispose();
        _process.StandardError.Dispose();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Control(SafeHandle pipe, nuint request, out int result);

    /// <summary>Something that the program has left behind may hold the pipe open, so its exit ends the output too.</summary>
    private async Task HearOutput()
    {
        var hearing = Read(_process.StandardOutput, line => _lines.Writer.WriteAsync(line, _gone.Token));
        await Task.WhenAny(hearing, _process.WaitForExitAsync(_gone.Token));
        while (await Task.WhenAny(hearing, Task.Delay(LastWords)) != hearing && _lines.Reader.Count > 0)
        {
        }

        _lines.Writer.Complete();
    }

    /// <summary>A carriage return ends a line too, as in a progress bar. Of a line past the limit, the start is dropped.</summary>
    private async Task Read(StreamReader pipe, Func<string, ValueTask> hear)
    {
        var (buffer, line) = (new char[4096], new StringBuilder());
        try
        {
            for (int count; (count = await pipe.ReadAsync(buffer, _gone.Token)) > 0;)
            {
                var rest = buffer.AsMemory(0, count);
                for (int end; (end = rest.Span.IndexOfAny('\r', '\n')) >= 0; rest = rest[(end + 1)..], line.Clear())
                {
                    await hear(line.Append(rest[..end]).ToString());
                }

                (line.Length > LongestLine ? line.Clear() : line).Append(rest);
            }

            await hear(line.ToString());
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException or OperationCanceledException)
        {
            // The program is being ended.
        }
    }
}
