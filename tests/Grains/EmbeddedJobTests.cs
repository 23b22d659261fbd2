using System.Text.Json.Nodes;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Jobs;
using SwarmOrleans.Silo.Sqlite;

namespace SwarmOrleans.Tests.Grains;

/// <summary>Whole jobs of every kind, and their reports, on a silo in this process with a SQLite store.</summary>
public sealed class EmbeddedJobTests : IAsyncLifetime
{
    private readonly Sandbox _sandbox = new();
    private IJobBackend _backend;

    public async ValueTask InitializeAsync()
    {
        var backend = new EmbeddedJobBackend(new SqliteDatabase(_sandbox.Folder), threads: 2, TimeProvider.System);
        _backend = await backend.Open(problemLoading: Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await _backend.DisposeAsync();
        _sandbox.Dispose();
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("{name: islands, islands: [auto, cpso, de], interval: 500}")]
    [InlineData("{name: master-slave, slaves: 4, slave: cpso}")]
    public async Task A_search_ends_with_the_in_memory_result(string algorithm)
    {
        var text = $"{SampleProblems.Quick}algorithm: {algorithm}";

        var job = await Solve(text);

        Assert.Equal(ReferenceRun.Digest(text), job.Result.AsJson().Digest());
        await AssertHasReports(job);
    }

    [Fact]
    public async Task Each_slave_stores_its_own_groups_and_the_masters_checkpoint_does_not_grow_with_them()
    {
        var few = await StoreAfterOnePass("groups: [['x[1..1500]'], ['x[1501..3000]']]");
        var many = await StoreAfterOnePass("split: structure");

        Assert.Equal((2, 2), (few.Slaves, many.Slaves));
        Assert.InRange(many.SlaveBytes, few.SlaveBytes + 30_000, long.MaxValue);
        Assert.InRange(many.MasterBytes, 0, few.MasterBytes + 1_000);

        async Task<(long MasterBytes, long Slaves, long SlaveBytes)> StoreAfterOnePass(string split)
        {
            var job = await Solve(
                $$$"""
                variables: {x: {min: -5, max: 5, size: 3000}}
                minimize: sum((x[i] - 1)^2 for i in 1..3000)
                algorithm: {name: master-slave, slaves: 2, slave: cpso, master: {name: cpso, particles: 8}, {{{split}}}}
                stop: {evaluations: 200}
                seed: 1
                """
            );
            var store = new SqliteStoreFile(_sandbox.Folder);
            return (
                store.ReadInt64($"SELECT sum(length(Payload)) FROM Record WHERE GrainKey = '{job.Id}/swarm'"),
                store.ReadInt64($"SELECT count(DISTINCT GrainKey) FROM Record WHERE GrainKey LIKE '{job.Id}/slave/%'"),
                store.ReadInt64($"SELECT sum(length(Payload)) FROM Record WHERE GrainKey LIKE '{job.Id}/slave/%'")
            );
        }
    }

    [Fact]
    public async Task A_search_with_two_objectives_ends_with_the_in_memory_front()
    {
        const string Text = SampleProblems.Quick + "maximize: {n: n}\nfront_size: 5";

        var job = await Solve(Text);

        Assert.Equal(ReferenceRun.Front(Text), job.Result.AsJson().Front());
        await AssertHasReports(job);
    }

    [Fact]
    public async Task A_game_ends_with_the_in_memory_equilibrium()
    {
        const string Text = SampleGames.Duopoly + "seed: 1";

        var job = await Solve(Text);

        Assert.Equal(InMemoryGame.Solve(Text).GameDigest(), job.Result.GameDigest());
        await AssertHasReports(job);
    }

    [Fact]
    public async Task A_simulation_ends_with_the_in_memory_plan()
    {
        var text = InMemorySimulation.Sanchi("paper-fit", "steps: 5\nevaluations_per_step: 100");

        var job = await Solve(text);

        Assert.Equal(InMemorySimulation.Simulate(text).SimulationJson(), job.Result.Solution.SimulationJson());
        await AssertHasReports(job);
    }

    private async Task<JobStatus> Solve(string text)
    {
        var created = await _backend.Create(new JobSpec("p.yaml", text, []), seed: null);
        return await _backend
            .Watch(new WatchedJob(created.Id, position: ""), CancellationToken.None)
            .WaitAsync(Wait.Timeout);
    }

    /// <summary>
    /// Asserts that the job has a text for the console, and that each file of <c>--out</c> has content.
    /// </summary>
    private async Task AssertHasReports(JobStatus job)
    {
        Dictionary<string, string> files = [];
        foreach (var file in JobFiles.ListAll(job, _backend.DataReader))
        {
            await using var writer = new StringWriter();
            await file.Write(writer);
            files.Add(file.Name, writer.ToString());
        }

        Assert.NotEmpty(JobText.Describe(job));
        Assert.All(files.Values, Assert.NotEmpty);
        Assert.Contains("<figure", files["report.html"]);
        Assert.Contains($"job,evaluations,{job.Result.Evaluations}", files["result.csv"]);
        Assert.Equal("succeeded", JsonNode.Parse(files["result.json"]).Text("state"));
    }
}
