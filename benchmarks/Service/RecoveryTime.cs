using System.Diagnostics;
using System.Text.RegularExpressions;
using SwarmOrleans.Benchmarks.Harness;
using SwarmOrleans.Tests.Fixtures;

namespace SwarmOrleans.Benchmarks.Service;

/// <summary>Times how long a cluster of five silos takes to go on with all its jobs after each kind of fault.</summary>
internal sealed class RecoveryTime(PartitionableCluster cluster, SentinelJobs jobs)
{
    private const int Silos = 5;
    private const int Jobs = 10;

    /// <summary>A step takes some milliseconds, so that the commits do not swamp the database.</summary>
    private const string Problem = """
        variables: {x: {min: -5, max: 5, size: 12}}
        minimize: sum(sum(sin(x[i] * k) / k for i in 1..12) for k in 1..5000)
        algorithm: {name: cpso, particles: 64}
        stop: {evaluations: 1e15}
        checkpoint: every-step
        """;

    /// <summary>By then a restarted silo has compiled its code, and an evicted one has exited.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(6);

    private static readonly TimeSpan DatabaseOutage = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>The silo with the most jobs, so that a fault always hits running work.</summary>
    private int _victim;

    public static async Task Run()
    {
        using var cluster = new PartitionableCluster(BenchmarkFolder.SwarmExecutable, Silos);
        using var client = await cluster.Start();
        var benchmark = new RecoveryTime(cluster, await SentinelJobs.Submit(client, Problem, Jobs));
        MarkdownTable.PrintHeader("Fault", "Times", "Median", "Worst");
        await benchmark.Measure("A silo is killed", times: 10, benchmark.KillSilo);
        await benchmark.Measure("A silo freezes", times: 10, benchmark.FreezeSilo);
        await benchmark.Measure("A silo gets SIGTERM (timed from its exit)", times: 3, benchmark.StopSilo);
        await benchmark.Measure(
            "A silo is added (timed from its start until it has its share)",
            times: 3,
            benchmark.AddSilo
        );
        await benchmark.Measure("A silo loses the database", times: 3, benchmark.CutOffFromDatabase);
        await benchmark.Measure("A silo loses all other silos", times: 3, () => benchmark.Isolate(silos: 1));
        await benchmark.Measure("Two silos lose the other three", times: 3, () => benchmark.Isolate(silos: 2));
        await benchmark.Measure("The gateway is killed and started again", times: 3, () =>
            benchmark.KillAndRestart([cluster.Gateway])
        );
        await benchmark.Measure("Every process is killed and started again", times: 3, () =>
            benchmark.KillAndRestart(cluster.Processes)
        );
        await benchmark.Measure(
            "The database is down for 30 s (timed from its return)",
            times: 2,
            benchmark.CrashDatabase
        );
    }

    private static int CountRunningJobs(ClusterProcess silo)
    {
        var lines = Regex.Matches(silo.LogOfPresentRun, @"Job (\w+) .*");
        return lines.GroupBy(line => line.Groups[1].Value).Count(job => job.Last().Value.Contains("runs from"));
    }

    /// <param name="fault">Injects the fault, and returns the seconds to recover from it.</param>
    private async Task Measure(string name, int times, Func<Task<double>> fault)
    {
        List<double> seconds = [];
        for (var i = 0; i < times; i++)
        {
            await WaitUntilHealthy();
            _victim = Enumerable.Range(0, Silos).MaxBy(silo => CountRunningJobs(cluster.Silos[silo]));
            seconds.Add(await fault());
            cluster.Heal();
        }

        MarkdownTable.PrintRow(name, $"{times}", $"{Measurement.Median(seconds):0.0} s", $"{seconds.Max():0.0} s");
    }

    private async Task WaitUntilHealthy()
    {
        do
        {
            await cluster.EnsureAllServing();
            await Task.Delay(SettlingTime);
        } while (cluster.CountActiveSilos() != Silos || !cluster.Processes.All(process => process.IsServing));

        await jobs.WaitForProgress();
    }

    private async Task<double> TimeRecovery(bool restartsExited = false)
    {
        var start = Stopwatch.GetTimestamp();
        var progress = jobs.WaitForProgress();
        while (restartsExited && !progress.IsCompleted)
        {
            cluster.RestartExited();
            await Task.WhenAny(progress, Task.Delay(PollInterval));
        }

        await progress;
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private Task<double> KillSilo()
    {
        cluster.Silos[_victim].Kill();
        return TimeRecovery();
    }

    private async Task<double> FreezeSilo()
    {
        cluster.Silos[_victim].Signal("STOP");
        var seconds = await TimeRecovery();
        cluster.Silos[_victim].Kill();
        return seconds;
    }

    private async Task<double> StopSilo()
    {
        cluster.Silos[_victim].Signal("TERM");
        await cluster.Silos[_victim].WaitForExit();
        return await TimeRecovery();
    }

    private async Task<double> AddSilo()
    {
        await StopSilo();
        var start = Stopwatch.GetTimestamp();
        await cluster.EnsureAllServing();
        while (CountRunningJobs(cluster.Silos[_victim]) < Jobs / Silos)
        {
            await Task.Delay(PollInterval);
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private Task<double> CutOffFromDatabase()
    {
        cluster.CutOffFromDatabase = _victim;
        return TimeRecovery();
    }

    /// <summary>Jobs go on until their silo is evicted, so the time runs until the cluster is one part again.</summary>
    private async Task<double> Isolate(int silos)
    {
        var start = Stopwatch.GetTimestamp();
        int[] isolated = [.. Enumerable.Range(_victim, silos).Select(silo => silo % Silos)];
        cluster.IsLinkCut = (one, other) => isolated.Contains(one) && !isolated.Contains(other);
        while (cluster.CountActiveSilos() > Silos - silos)
        {
            await Task.Delay(5 * PollInterval);
        }

        await jobs.WaitForProgress();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private Task<double> KillAndRestart(IEnumerable<ClusterProcess> processes)
    {
        processes.ToList().ForEach(process => process.Kill());
        return TimeRecovery(restartsExited: true);
    }

    private async Task<double> CrashDatabase()
    {
        cluster.Postgres.Stop();
        await Task.Delay(DatabaseOutage);
        cluster.Postgres.Start();
        return await TimeRecovery(restartsExited: true);
    }
}
