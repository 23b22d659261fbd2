using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Stores;
using SwarmOrleans.Tests.Evaluators;

namespace SwarmOrleans.Tests.Faults;

/// <summary>
/// Runs rounds of every kind of job on a silo in this process, while its writes and calls fail many times a second.
/// SWARM_FAULTS sets the least number of faults, SWARM_FAULT_SEED their schedule, and SWARM_FAULT_LOG shows the log.
/// </summary>
[Collection(nameof(Clusters.RunsAlone))]
public sealed class SeededFaultTests(ITestOutputHelper output) : IDisposable
{
    private const string EveryStep = "\ncheckpoint: every-step\n";

    /// <summary>
    /// Notes any moment at which a tenant got spent evaluations back, which a later commit would hide.
    /// </summary>
    private const string RecordRefunds = """
        CREATE TABLE Refund (Evaluations INTEGER);
        CREATE TRIGGER Refunded AFTER UPDATE ON Tenant WHEN new.Evaluations < old.Evaluations BEGIN
          INSERT INTO Refund VALUES (old.Evaluations - new.Evaluations);
        END
        """;

    private static readonly string[] Problems =
    [
        // Its history is long enough to fill a chunk.
        SampleProblems.Rugged
            + "algorithm: {name: copso, particles: 8}\nstop: {evaluations: 1000}"
            + EveryStep,
        SampleProblems.Rugged + "maximize: {n: n}\nfront_size: 5\nstop: {evaluations: 2000}" + EveryStep,
        SampleProblems.Islands.Replace("60001", "12001"),
        SampleProblems.Slaves.Replace("400001", "3001"),
        SampleEvaluator.Problem(evaluations: 300, "parallelism: 8") + EveryStep,
        SampleGames.Duopoly + "equilibrium: {restarts: 1, cooperative: true}" + EveryStep,
        InMemorySimulation.Sanchi("paper-fit", "steps: 4\nevaluations_per_step: 100" + EveryStep),
        """
            model: transport
            data: {supply: [30, 20], demand: [10, 25, 15], unit_cost: [[1, 4, 2], [3, 1, 5]]}
            stop: {evaluations: 1500}
            """ + EveryStep,
    ];

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_seed_fixes_the_faults_of_an_operation_whatever_other_operations_come_between()
    {
        Assert.Equal(Faults(seed: 1, othersBetween: 0), Faults(seed: 1, othersBetween: 3));
        Assert.NotEqual(Faults(seed: 1, othersBetween: 0), Faults(seed: 2, othersBetween: 0));

        static Fault[] Faults(ulong seed, int othersBetween)
        {
            var schedule = new FaultSchedule(seed) { IsEnabled = true };
            var operations = Enumerable.Range(0, 500 * (othersBetween + 1));
            var faults = operations
                .Select(i => schedule.NextForWrite($"job {i % (othersBetween + 1)}").Fault)
                .ToArray();
            return [.. faults.Where((_, i) => i % (othersBetween + 1) == 0)];
        }
    }

    [Fact, FullTier]
    public async Task No_job_is_lost_no_quota_leaks_and_no_result_changes()
    {
        await using var silo = new FaultySilo(_sandbox.Folder, (ulong)TestSettings.FaultSeed);
        await silo.Start(TenantQuotas.Default with { Running = Problems.Length - 2, Evaluations = long.MaxValue / 2 });
        await silo.Database.Write(connection => connection.Execute(RecordRefunds));
        var expected = await RunRound(silo, "reference");
        Assert.All(expected, outcome => Assert.StartsWith("""["succeeded",""", outcome));

        silo.Schedule.IsEnabled = true;
        var stopwatch = Stopwatch.StartNew();
        var injected = silo.Schedule.Injected;
        var rounds = 0;
        while (injected.Values.Sum() < (TestSettings.Faults ?? 500))
        {
            var outcomes = await RunRound(silo, $"{CallFaultInjector.JobPrefix}{rounds}");
            Assert.All(expected.Zip(outcomes), pair => Assert.Equal(pair.First, pair.Second));
            rounds++;
        }

        Assert.Equal(Enum.GetValues<Fault>().Except([Fault.None]), injected.Keys.Order());
        output.WriteLine(
            $"{injected.Values.Sum():N0} faults in {rounds * Problems.Length} jobs and "
                + $"{stopwatch.Elapsed.TotalSeconds:0} s"
        );
        output.WriteLine(
            string.Join(", ", injected.OrderBy(kind => kind.Key).Select(kind => $"{kind.Key} {kind.Value}"))
        );
    }

    /// <summary>Runs each problem, checks the tenant's usage, deletes the jobs, and returns their outcomes.</summary>
    private static async Task<string[]> RunRound(FaultySilo silo, string name)
    {
        var evaluationsBefore = (await ReadUsage(silo)).Evaluations;
        FaultyJobDriver[] jobs =
        [
            .. Problems.Select((text, i) => new FaultyJobDriver(silo, $"{name}x{i}", new JobSpec("p.yaml", text, []))),
        ];
        await Task.WhenAll(jobs.Select(job => job.RunToEnd())).WaitAsync(Wait.Timeout);

        // A late update of the index may even come after its job has been deleted.
        await WaitUntilIdle(silo, except: nameof(IJobIndex.Update));

        var outcomes = await Task.WhenAll(jobs.Select(job => job.ReadOutcome()));
        var statuses = await Task.WhenAll(jobs.Select(job => job.GetStatus()));
        var evaluations = evaluationsBefore + statuses.Sum(job => job.Result.Evaluations);
        Assert.Equal(evaluations, (await ReadUsage(silo)).Evaluations);
        Assert.Null(await silo.Database.Read(connection => connection.ReadInt64("SELECT Evaluations FROM Refund")));

        await Task.WhenAll(jobs.Select(job => job.Delete())).WaitAsync(Wait.Timeout);
        await WaitUntilIdle(silo);
        Assert.Equal(new TenantUsage(Running: 0, Queued: 0, evaluations, Bytes: 0), await ReadUsage(silo));
        const string CountRows = "SELECT (SELECT count(*) FROM Record) + (SELECT count(*) FROM Answer)";
        Assert.Equal(0, await silo.Database.Read(connection => connection.ReadInt64(CountRows)));
        return outcomes;
    }

    /// <summary>Waits until the index has caught up with the jobs, and no write is outstanding.</summary>
    private static Task WaitUntilIdle(FaultySilo silo, string except = null) =>
        Wait.Until(async () =>
        {
            await silo.Writes.MakeAllLateWrites(except);
            return await ReadUsage(silo) is { Running: 0, Queued: 0 };
        });

    private static async Task<TenantUsage> ReadUsage(FaultySilo silo) =>
        (await new SqlTenantStore(silo.Database).GetByName(FaultySilo.Tenant)).Usage;
}
