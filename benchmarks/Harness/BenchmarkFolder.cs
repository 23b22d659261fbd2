using System.Diagnostics;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Sqlite;

namespace SwarmOrleans.Benchmarks.Harness;

/// <summary>A temporary folder in which a benchmark runs programs and keeps its stores.</summary>
internal sealed class BenchmarkFolder : IDisposable
{
    /// <summary>
    /// SWARM_UNDER_TEST can name another one, such as the installed tool or that of the container image.
    /// </summary>
    public static readonly string SwarmExecutable = Environment.GetEnvironmentVariable("SWARM_UNDER_TEST")
        ?? Path.Combine(AppContext.BaseDirectory, "swarm");

    /// <summary>A job that ends without a feasible point has still done its work.</summary>
    private const int UnsolvedExitCode = 3;

    private static readonly TimeSpan MemorySampleInterval = TimeSpan.FromMilliseconds(100);

    public string FullPath { get; } = Directory.CreateTempSubdirectory("swarm-bench-").FullName;

    public Task<EmbeddedSilo> StartSilo(int threads = 1) => EmbeddedSilo.Start(new SqliteDatabase(FullPath), threads);

    /// <summary>Runs a program to its end, and returns its output and its peak memory.</summary>
    public async Task<(string Output, double Megabytes)> RunProgram(string program, params string[] arguments)
    {
        var startInfo = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = FullPath,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(startInfo)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        var peakBytes = 0L;
        while (await Task.WhenAny(output, Task.Delay(MemorySampleInterval)) != output)
        {
            peakBytes = Math.Max(peakBytes, ReadPeakBytes(process));
        }

        await process.WaitForExitAsync();
        if (process.ExitCode is not (0 or UnsolvedExitCode))
        {
            throw new InvalidOperationException($"{program}: {await errors}");
        }

        return (await output, peakBytes / 1e6);
    }

    /// <summary>Times <c>swarm run</c> on a problem, with a new store.</summary>
    public async Task<(double Seconds, double Megabytes, string Json)> RunProblem(string text, params string[] options)
    {
        await File.WriteAllTextAsync(Path.Combine(FullPath, "problem.yaml"), text);
        string[] arguments = ["run", "problem.yaml", "--json", "--seed", "1", "--store", Path.GetRandomFileName()];
        var start = Stopwatch.GetTimestamp();
        var (json, megabytes) = await RunProgram(SwarmExecutable, [.. arguments, .. options]);
        return (Stopwatch.GetElapsedTime(start).TotalSeconds, megabytes, json);
    }

    public void Dispose() => Directory.Delete(FullPath, recursive: true);

    private static long ReadPeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // The process has just exited.
            return 0;
        }
    }
}
