using System.Text.RegularExpressions;
using SwarmOrleans.Client;
using SwarmOrleans.V1;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>
/// Submits jobs to a cluster while one fault after another is injected. By default each kind of fault occurs once.
/// SWARM_FAULTS sets the number of faults, and SWARM_FAULT_SEED their order.
/// </summary>
[Collection(nameof(RunsAlone))]
[FullTier]
public sealed class FaultRunTests(ITestOutputHelper output) : IDisposable
{
    private const string SentinelProblem = SampleProblems.Endless + "checkpoint: every-step";

    /// <summary>
    /// The first commits after every step, and the second about once a second. The others have islands or slaves on
    /// both silos.
    /// </summary>
    private static readonly string[] FiniteProblems =
    [
        SampleProblems.Stepwise.Replace("80000", "16000") + "algorithm: copso",
        SampleProblems.Rugged + "stop: {evaluations: 3000000}\nalgorithm: copso",
        SampleProblems.Islands,
        SampleProblems.Slaves,
    ];

    /// <summary>
    /// How long the database stays down. The length is part of the fault, and is not a wait for anything.
    /// </summary>
    private static readonly TimeSpan DatabaseOutage = TimeSpan.FromSeconds(30);

    private readonly ProcessCluster _cluster = new();
    private readonly Random _random = new(TestSettings.FaultSeed);
    private SwarmClient _client;

    private enum Fault
    {
        KillSilo,
        FreezeSilo,
        StopSilo,
        KillGateway,
        KillEverything,
        StopDatabase,
        DropReplies,
    }

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task No_accepted_job_is_lost_or_finishes_twice_and_no_fault_changes_a_result()
    {
        try
        {
            await Run(TestSettings.Faults ?? Enum.GetValues<Fault>().Length);
        }
        catch
        {
            output.WriteLine(_cluster.Log);
            throw;
        }
    }

    private async Task Run(int faults)
    {
        using var client = await _cluster.Start();
        _client = client;
        var sentinels = await Task.WhenAll(Enumerable.Range(0, 6).Select(seed => client.Submit(SentinelProblem, seed)));
        List<Task<(string Text, Job Job)>> submitted = [];
        foreach (var fault in ShuffledFaults().Take(faults))
        {
            await _cluster.EnsureAllServing();
            submitted.AddRange(
                FiniteProblems.Select(text =>
                    SubmitAndWait(text, _random.Next(3), TimeSpan.FromSeconds(_random.NextDouble()))
                )
            );
            // The random delays make the fault hit each job at another point of its life.
            await Task.Delay(_random.Next(500, 1500));
            await InjectFault(fault, sentinels);
        }

        await _cluster.EnsureAllServing();
        await AssertResults(await Task.WhenAll(submitted).WaitAsync(Wait.Timeout), sentinels);
    }

    private IEnumerable<Fault> ShuffledFaults() =>
        Enumerable
            .Repeat(Enum.GetValues<Fault>(), int.MaxValue)
            .SelectMany(kinds => kinds.OrderBy(_ => _random.Next()));

    private async Task<(string Text, Job Job)> SubmitAndWait(string text, int seed, TimeSpan delay)
    {
        await Task.Delay(delay);
        return (text, await _client.WaitAsync((await _client.Submit(text, seed)).Name));
    }

    /// <summary>
    /// Injects the fault, and waits until every sentinel has committed again. The sentinels are endless jobs that
    /// commit after every step.
    /// </summary>
    private async Task InjectFault(Fault fault, Job[] sentinels)
    {
        var index = FindBusiestSilo(sentinels);
        var silo = _cluster.Processes[index];
        switch (fault)
        {
            case Fault.KillSilo:
                await silo.Kill();
                await WaitForRecovery(sentinels, down: index);
                return;
            case Fault.StopSilo:
                silo.Signal("TERM");
                await silo.WaitForExit();
                await WaitForRecovery(sentinels, down: index);
                return;
            case Fault.FreezeSilo:
                silo.Signal("STOP");
                await WaitForRecovery(sentinels);
                silo.Signal("CONT");
                (await silo.WaitForExit()).AssertExitCode(1, "this silo must be started again");
                return;
            case Fault.KillGateway:
                await _cluster.Processes[ProcessCluster.GatewayIndex].Kill();
                break;
            case Fault.KillEverything:
                await Task.WhenAll(_cluster.Processes.Select(process => process.Kill()));
                break;
            case Fault.StopDatabase:
                _cluster.Postgres.Stop();
                await Task.Delay(DatabaseOutage);
                _cluster.Postgres.Start();
                break;
            case Fault.DropReplies:
                await DropReplies().WaitAsync(Wait.Timeout);
                break;
        }

        await WaitForRecovery(sentinels);
    }

    /// <summary>
    /// Drops the database's replies to the write of a job's record, to the write of a checkpoint, and to the commit of
    /// a transaction.
    /// </summary>
    private async Task DropReplies()
    {
        for (var round = 0; round < 5; round++)
        {
            await _cluster.DatabaseProxy.DropReplyTo(request =>
                request.Length > 600 && request.Span.IndexOf("\0\0\0\u0003job"u8) >= 0
            );
            await _cluster.DatabaseProxy.DropReplyTo(request =>
                request.Length > 600 && request.Span.IndexOf("state-"u8) >= 0
            );
            await _cluster.DatabaseProxy.DropReplyTo(request => request.Span.IndexOf("COMMIT\0"u8) >= 0);
        }
    }

    /// <summary>Finds the silo that runs more of the sentinels, so that losing it matters.</summary>
    private int FindBusiestSilo(Job[] sentinels)
    {
        return Enumerable.Range(0, 2).MaxBy(index => sentinels.Count(job => IsRunning(_cluster.Processes[index], job)));

        static bool IsRunning(SwarmProcess silo, Job job)
        {
            var lastMention = Regex.Matches(silo.Errors, $"Job {job.Id()} .*").LastOrDefault();
            return lastMention?.Value.Contains("runs from") == true;
        }
    }

    /// <summary>
    /// Waits until each sentinel has committed twice more, since the first commit may have begun before the fault.
    /// </summary>
    private async Task WaitForRecovery(Job[] sentinels, int? down = null)
    {
        var recovered = Task.WhenAll(sentinels.Select(WaitForTwoCommits));
        await Wait.Until(() =>
        {
            _cluster.RestartExited(except: down);
            return recovered.IsCompleted;
        });
        await recovered;
    }

    private async Task WaitForTwoCommits(Job job)
    {
        const int EvaluationsPerCommit = 80;
        var target = (await _client.GetAsync(job.Name)).Evaluations + (2 * EvaluationsPerCommit);

        // At the default interval, six sentinels would exceed the tenant's quota of requests.
        var pollInterval = TimeSpan.FromMilliseconds(110);
        await Wait.Until(async () => (await _client.GetAsync(job.Name)).Evaluations > target, pollInterval);
    }

    private async Task AssertResults((string Text, Job Job)[] ended, Job[] sentinels)
    {
        foreach (var sentinel in await Task.WhenAll(sentinels.Select(job => _client.PauseAsync(job.Name))))
        {
            var search = TestProblems.Read(SentinelProblem).BeginSearch(sentinel.Seed);
            while (search.State.Evaluations < sentinel.Evaluations)
            {
                search.Step();
            }

            Assert.Equal(
                ReferenceRun.DigestAtPause(SentinelProblem, sentinel.Evaluations, sentinel.Seed),
                sentinel.Digest()
            );
            Assert.Equal(
                search.TakeSamples().Select(sample => (sample.Evaluations, sample.Diversity)),
                (await _client.HistoryAsync(sentinel.Name)).Select(row => (row.Evaluations, row.Diversity))
            );
        }

        foreach (var sameRun in ended.GroupBy(run => (run.Text, run.Job.Seed), run => run.Job.Digest()))
        {
            Assert.Equal(ReferenceRun.Digest(sameRun.Key.Text, sameRun.Key.Seed), Assert.Single(sameRun.Distinct()));
        }

        var listed = await _client.ListAsync().ToListAsync();
        var log = _cluster.Log;
        Assert.Equal(ended.Length + sentinels.Length, listed.Count);
        Assert.All(ended, run => Assert.Contains(run.Job, listed));
        Assert.All(ended, run => Assert.InRange(Regex.Count(log, $"Job {run.Job.Id()} .* succeeded"), 0, 1));
        Assert.All([SampleProblems.Islands, SampleProblems.Slaves], text =>
            Assert.Contains(ended, run =>
                run.Text == text
                && log.Split("--- process").Count(part => part.Contains($"of job {run.Job.Id()} runs here")) > 1
            )
        );
        output.WriteLine($"{listed.Count} jobs, each with the result of an uninterrupted run");
    }
}
