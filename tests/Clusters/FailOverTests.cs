using System.Net;
using SwarmOrleans.Client;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>A server goes on with its jobs when a real standby of its database is promoted.</summary>
[Collection(nameof(RunsAlone))]
[FullTier]
public sealed class FailOverTests : IDisposable
{
    private readonly PostgresServer _primary = new();
    private readonly PostgresServer _standby;
    private readonly string _connection;
    private readonly Sandbox _sandbox = new();

    public FailOverTests()
    {
        _connection = _primary.NewDatabase();
        _standby = _primary.StartStandby();
    }

    public void Dispose()
    {
        _sandbox.Dispose();
        _standby.Dispose();
        _primary.Dispose();
    }

    [Fact]
    public async Task The_name_moves_to_the_standby_while_connections_to_the_demoted_primary_stay_open()
    {
        using var name = new DatabaseProxy(_primary.Port);

        await AssertSurvives($"{_connection};Port={name.Port}", () =>
        {
            _primary.Demote();
            _standby.Promote();
            name.Target = new(IPAddress.Loopback, _standby.Port);
        });
    }

    [Fact]
    public async Task The_url_lists_both_hosts_and_the_primary_crashes()
    {
        var hosts = $"127.0.0.1:{_standby.Port},127.0.0.1:{_primary.Port}";

        await AssertSurvives($"postgres://swarm@{hosts}/{PostgresServer.DatabaseName(_connection)}", () =>
        {
            _primary.Stop();
            _standby.Promote();
        });
    }

    [Fact]
    public async Task The_url_lists_both_hosts_and_the_primary_falls_silent()
    {
        var isSilent = false;
        var link = new IPEndPoint(IPAddress.Loopback, LocalPorts.NextFree());
        using var network = new PartitionProxy(link, new IPEndPoint(IPAddress.Loopback, _primary.Port), _ => isSilent);
        var hosts = $"{link},127.0.0.1:{_standby.Port}";

        await AssertSurvives($"postgres://swarm@{hosts}/{PostgresServer.DatabaseName(_connection)}", () =>
        {
            isSilent = true;
            _standby.Promote();
        });
    }

    private async Task AssertSurvives(string connection, Action failOver)
    {
        _sandbox.Environment["SWARM_POSTGRES"] = connection;
        var server = _sandbox.StartServer();
        using var client = new SwarmClient((await server.WaitUntilServing()).Grpc, await server.FirstLine);
        var job = await client.Submit(SampleProblems.Stepwise);
        await Wait.Until(() => ReadFromStandby($"SELECT count(*) FROM Job WHERE Id = '{job.Id()}'") == "1");
        await client.WaitUntil(job, now => now.Evaluations > 0);

        failOver();

        Assert.Equal(ReferenceRun.Digest(SampleProblems.Stepwise), (await client.WaitForEnd(job)).Digest());
        Assert.Equal(ReferenceRun.Digest(SampleProblems.Quick), (await client.Solve(SampleProblems.Quick)).Digest());
        Assert.Equal("2", ReadFromStandby("SELECT count(*) FROM Job"));
        Assert.False(server.HasExited, server.Errors);
    }

    private string ReadFromStandby(string query) =>
        _standby.RunClient("psql", "-At", "--command", query, PostgresServer.DatabaseName(_connection)).Trim();
}
