using System.IO.Compression;
using SwarmOrleans.Client;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>A server on a copy of the database has nothing to do with the silos that the copy lists.</summary>
[Collection(nameof(RunsAlone))]
[FullTier]
public sealed class RestoredCopyTests : IDisposable
{
    private readonly PostgresServer _postgres = new();
    private readonly Sandbox _sandbox = new();

    public void Dispose()
    {
        _sandbox.Dispose();
        _postgres.Dispose();
    }

    [Fact]
    public async Task A_gateway_and_a_silo_on_a_restored_dump_keep_apart_from_the_live_cluster()
    {
        var original = _postgres.NewDatabase();
        var copy = _postgres.NewDatabase();
        var live = Serve(original);
        var key = await live.FirstLine;
        using var liveClient = new SwarmClient((await live.WaitUntilServing()).Grpc, key);
        var dump = _sandbox.PathOf("dump");
        _postgres.RunClient("pg_dump", "--format=custom", "--file", dump, PostgresServer.DatabaseName(original));
        _postgres.RunClient("pg_restore", "--dbname", PostgresServer.DatabaseName(copy), dump);

        var gateway = Serve(copy, "gateway");
        await gateway.WaitForLog("looking for a silo");
        var silo = Serve(copy, "silo");
        using var copyClient = new SwarmClient((await gateway.WaitUntilServing()).Grpc, key);

        await AssertApart(liveClient, copyClient);
        Assert.Contains("runs from", silo.Errors);
        Assert.Single(live.Errors.Split('\n'), line => line.Contains("runs from"));
    }

    [Fact]
    public async Task A_server_on_a_copy_of_the_files_keeps_apart_from_the_live_cluster()
    {
        var original = _postgres.NewDatabase();
        var live = Serve(original);
        var key = await live.FirstLine;
        using var liveClient = new SwarmClient((await live.WaitUntilServing()).Grpc, key);
        using var copy = _postgres.StartStandby();
        copy.Promote();

        var server = Serve($"{original};Port={copy.Port}");
        using var copyClient = new SwarmClient((await server.WaitUntilServing()).Grpc, key);

        await AssertApart(liveClient, copyClient);
    }

    [Fact]
    public async Task A_silo_that_reports_itself_alive_but_takes_no_lock_is_of_the_first_release_and_is_not_joined()
    {
        var connection = _postgres.NewDatabase();
        var first = Serve(connection);
        await first.WaitUntilServing();
        await first.Kill();

        var exit = Serve(connection).WaitForExit();
        await Wait.Until(() =>
        {
            const string ReportAlive = "UPDATE Member SET IAmAliveTime = now(), SiloName = 'Silo_1a2b3'";
            _postgres.RunClient("psql", "--command", ReportAlive, PostgresServer.DatabaseName(connection));
            return exit.IsCompleted;
        });

        Assert.Contains("silos of release 0.1.0 are running", (await exit).Errors);
    }

    [Fact]
    public async Task A_command_does_not_migrate_the_schema_under_a_running_silo_of_the_first_release()
    {
        var connection = _postgres.NewDatabase();
        var database = PostgresServer.DatabaseName(connection);
        await ZipFile.ExtractToDirectoryAsync(
            Repository.PathOf("tests/Promises/stores/0.1.0-postgres.zip"),
            _sandbox.Folder
        );
        _postgres.RunClient("psql", "--file", _sandbox.PathOf("dump.sql"), database);
        _postgres.RunClient("psql", "--command=UPDATE Member SET Status = 3, IAmAliveTime = now() + '1 h'", database);

        var outcome = await _sandbox.Run("tenant", "list", "--postgres", connection);

        outcome.AssertExitCode(1, "silos of release 0.1.0 are running");
        Assert.Equal(
            "5",
            _postgres.RunClient("psql", "-At", "--command=SELECT Version FROM SwarmSchema", database).Trim()
        );
    }

    private static async Task AssertApart(SwarmClient live, SwarmClient copy)
    {
        var onCopy = await copy.Solve(SampleProblems.Quick);
        var onLive = await live.Solve(SampleProblems.Quick);

        Assert.Equal(ReferenceRun.Digest(SampleProblems.Quick), onCopy.Digest());
        Assert.Equal(onCopy.Name, (await copy.ListAsync().SingleAsync()).Name);
        Assert.Equal(onLive.Name, (await live.ListAsync().SingleAsync()).Name);
    }

    private SwarmProcess Serve(string connection, string role = "all") =>
        _sandbox.Start("serve", "--postgres", connection, "--role", role, "--grpc-port", "0", "--http-port", "0");
}
