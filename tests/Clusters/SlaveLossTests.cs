namespace SwarmOrleans.Tests.Clusters;

[Collection(nameof(Alone))]
public sealed class SlaveLossTests : IDisposable
{
    /// <summary>Nearly all of its few seconds are phases of the slaves.</summary>
    private const string Text = """
        variables: {x: {min: -5, max: 5, size: 1000}}
        minimize: sum((x[i] - sin(i))^2 + (x[i] - x[i + 1])^2 * cos(x[i])^2 for i in 1..999)
        algorithm: master-slave
        stop: {evaluations: 15000}
        seed: 1
        """;

    private readonly Cluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Slaves_work_on_both_silos_and_killing_the_one_without_the_master_leaves_the_result_unchanged()
    {
        using var client = await _cluster.Start();
        var (job, silos) = (await client.Submit(Text), _cluster.Processes[..Cluster.Gateway]);
        await Task.WhenAll(silos.Select(silo => silo.Said($"of job {job.Name[5..]} runs here")));

        await silos.First(silo => !silo.Errors.Contains("runs from")).Kill();

        Assert.Equal(Samples.Unbroken(Text), (await client.Ended(job)).Answer());
        Assert.Contains("will go on from its last commit", _cluster.Log);
    }
}
