using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>
/// A cluster is upgraded one process at a time while it works. The next release is this build with a higher
/// <see cref="ClusterProtocol"/>.
/// </summary>
[Collection(nameof(RunsAlone))]
[FullTier]
public sealed class RollingUpgradeTests(ITestOutputHelper output) : IDisposable
{
    private const string SentinelProblem = SampleProblems.Endless + "checkpoint: every-step";

    private readonly Sandbox _sandbox = new();
    private readonly PartitionableCluster _cluster = new(SwarmProcess.Executable, silos: 2);

    public void Dispose()
    {
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            output.WriteLine(_cluster.Log);
        }

        _cluster.Dispose();
        _sandbox.Dispose();
    }

    [Fact]
    public async Task Jobs_go_on_through_an_upgrade_and_never_return_to_the_earlier_release()
    {
        using var client = await _cluster.Start();
        var first = _cluster.Silos[0];
        var second = _cluster.Silos[1];
        var sentinels = await SentinelJobs.Submit(client, SentinelProblem, count: 2);
        List<Task<V1.Job>> solving = [];

        solving.Add(client.Solve(SampleProblems.Slaves));
        await Upgrade(first);

        // The new silo is idle, so the cluster moves a job to it.
        await Wait.Until(() => sentinels.Jobs.Any(HasRunOnNewSilo));
        var moved = sentinels.Jobs.First(HasRunOnNewSilo);
        var islands = await client.Solve(SampleProblems.Islands);

        // Within one release, the first two islands would be on different silos.
        Assert.All(_cluster.Silos, silo =>
            Assert.Equal(
                silo.Log.Contains($"Island 1 of job {islands.Id()}"),
                silo.Log.Contains($"Island 2 of job {islands.Id()}")
            )
        );
        await AssertRefused(releasesAhead: 1, "gateway", "Upgrade all silos before the gateways");
        await AssertRefused(releasesAhead: 2, "silo", "cannot skip a release");

        var runsOnOldSilo = Regex.Count(second.Log, $"Job {moved.Id()} of lab runs from");
        first.Kill();
        await Wait.Until(() => second.Log.Contains($"job {moved.Id()} has been taken over by a later release"));
        await _cluster.EnsureAllServing();
        await sentinels.WaitForProgress().WaitAsync(Wait.Timeout);
        Assert.Equal(runsOnOldSilo, Regex.Count(second.Log, $"Job {moved.Id()} of lab runs from"));

        solving.Add(client.Solve(SampleProblems.Slaves));
        await Upgrade(second);
        await Upgrade(_cluster.Gateway);
        await sentinels.WaitForProgress().WaitAsync(Wait.Timeout);
        var paused = await Task.WhenAll(sentinels.Jobs.Select(job => client.PauseAsync(job.Name)));

        Assert.Equal(ReferenceRun.Digest(SampleProblems.Islands), islands.Digest());
        Assert.All(await Task.WhenAll(solving), job =>
            Assert.Equal(ReferenceRun.Digest(SampleProblems.Slaves), job.Digest())
        );
        Assert.All(paused, job =>
            Assert.Equal(ReferenceRun.DigestAtPause(SentinelProblem, job.Evaluations, job.Seed), job.Digest())
        );

        bool HasRunOnNewSilo(V1.Job job) => first.LogOfPresentRun.Contains($"Job {job.Id()} of lab runs from");
    }

    private async Task Upgrade(ClusterProcess process)
    {
        process.Signal("TERM");
        Assert.Equal(0, await process.WaitForExit().WaitAsync(Wait.Timeout));
        process.Program = CommandOfLaterRelease(releasesAhead: 1);
        await _cluster.EnsureAllServing();
    }

    private async Task AssertRefused(int releasesAhead, string role, string advice)
    {
        var command = CommandOfLaterRelease(releasesAhead);
        string[] serve =
        [
            "serve",
            "--role",
            role,
            "--postgres",
            _cluster.Connection,
            "--grpc-port",
            "0",
            "--http-port",
            "0",
        ];

        (await _sandbox.StartProgram(command[0], [.. command[1..], .. serve]).WaitForExit()).AssertExitCode(1, advice);
    }

    private string[] CommandOfLaterRelease(int releasesAhead)
    {
        var settings = JsonNode.Parse(File.ReadAllText($"{SwarmProcess.Executable}.runtimeconfig.json"));
        settings["runtimeOptions"]["configProperties"]["SwarmOrleans.ClusterProtocol"] =
            $"{ClusterProtocol.Current + releasesAhead}";
        var path = _sandbox.PathOf(_sandbox.Write($"{Guid.NewGuid():N}.json", settings.ToJsonString()));
        return ["dotnet", "exec", "--runtimeconfig", path, $"{SwarmProcess.Executable}.dll"];
    }
}
