using SwarmOrleans.Client;
using SwarmOrleans.V1;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>Five silos go on with all their jobs while links among them, or to the database, are cut.</summary>
[Collection(nameof(RunsAlone))]
[FullTier]
public sealed class PartitionTests(ITestOutputHelper output) : IDisposable
{
    private readonly PartitionableCluster _cluster = new(SwarmProcess.Executable, silos: 5);

    public void Dispose()
    {
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            output.WriteLine(_cluster.Log);
        }

        _cluster.Dispose();
    }

    [Fact]
    public async Task Jobs_end_with_their_usual_results_during_each_kind_of_partition()
    {
        using var client = await _cluster.Start();

        await AssertJobsEndDuring(client, evicted: 1, () => _cluster.CutOffFromDatabase = 0);
        Assert.Contains("is not connected to the database, and is declared dead", _cluster.Log);
        Assert.DoesNotMatch(@"127\.0\.1\.[2-5]:\d+ is not connected to the database", _cluster.Log);

        await AssertJobsEndDuring(client, evicted: 1, () =>
            _cluster.IsLinkCut = (one, other) => (one, other) == (1, 2)
        );
        Assert.DoesNotMatch(@"127\.0\.1\.[145]:\d+ cannot be reached from this one", _cluster.Log);

        await AssertJobsEndDuring(client, evicted: 2, () => _cluster.IsLinkCut = (one, other) => one < 2 && other >= 2);
    }

    /// <param name="evicted">The fewest silos that must leave the cluster.</param>
    private async Task AssertJobsEndDuring(SwarmClient client, int evicted, Action partition)
    {
        await Wait.Until(
            async () =>
            {
                await _cluster.EnsureAllServing();
                return _cluster.CountActiveSilos() == _cluster.Silos.Length;
            },
            TimeSpan.FromSeconds(1)
        );

        // These have islands or slaves on all silos.
        string[] texts = [SampleProblems.Islands, SampleProblems.Slaves];
        var jobs = await Task.WhenAll(texts.Select(text => client.Submit(text)));
        await Task.WhenAll(jobs.Select(job => client.WaitUntil(job, now => now.Evaluations > 0)));

        partition();
        Job[] ended = await Task.WhenAll(jobs.Select(client.WaitForEnd));
        await Wait.Until(
            () => Task.FromResult(_cluster.CountActiveSilos() <= _cluster.Silos.Length - evicted),
            TimeSpan.FromSeconds(1)
        );
        var later = await client.Solve(SampleProblems.Islands);
        _cluster.Heal();

        Assert.Equal(texts.Select(text => ReferenceRun.Digest(text)), ended.Select(job => job.Digest()));
        Assert.Equal(ended[0].Digest(), later.Digest());
    }
}
