namespace SwarmOrleans.Tests.Cli;

/// <summary>The commands that manage jobs and tenants, on SQLite, on PostgreSQL and through a server.</summary>
[FullTier]
public sealed class JobCommandTests(PostgresServer postgres) : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("store")]
    [InlineData("postgres")]
    [InlineData("server")]
    public async Task The_job_commands_work_the_same_on_sqlite_on_postgres_and_through_a_server(string location)
    {
        if (location == "postgres")
        {
            var database = PostgresServer.DatabaseName(postgres.NewDatabase());
            _sandbox.Environment["SWARM_POSTGRES"] = $"postgres://swarm@127.0.0.1:{postgres.Port}/{database}";
        }

        if (location == "server")
        {
            var server = _sandbox.StartServer();
            _sandbox.Environment["SWARM_KEY"] = await server.FirstLine;
            _sandbox.Environment["SWARM_SERVER"] = $"{(await server.WaitUntilServing()).Grpc}";
        }

        var id = (await _sandbox.Run("submit", _sandbox.Write("q.yaml", SampleProblems.Quick)))
            .AssertSucceeded()
            .Output.TrimEnd('\n');
        var result = await _sandbox.RunJson("watch", id[..5]);
        Assert.Equal(ReferenceRun.Digest(SampleProblems.Quick), result.Digest());
        Assert.Equal("brass", result["best"]["variables"].Text("metal"));
        var longer = await _sandbox.RunJson("resume", id, "--evaluations", "9001", "--out", "out");
        Assert.Equal(ReferenceRun.DigestAfterExtension(SampleProblems.Quick, 9001), longer.Digest());
        Assert.Matches(@"^\d+,9001,", File.ReadLines(_sandbox.PathOf($"out/q-{id}/history.csv")).Last());

        var front = await _sandbox.RunJson(
            "run",
            _sandbox.Write("f.yaml", SampleProblems.Quick + "maximize: {n: n}\nfront_size: 5")
        );
        Assert.Equal(ReferenceRun.Front(SampleProblems.Quick + "maximize: {n: n}\nfront_size: 5"), front.Front());
        Assert.True(
            (double)front["hypervolume"] > 0 && front["front"][(int)front["compromise"]]["found_by"] is not null
        );

        var run = _sandbox.Start("run", _sandbox.Write("e.yaml", SampleProblems.Endless), "--json");
        await run.WaitForLog("evaluations, best");
        var endless = (await _sandbox.RunJson("list", "--state", "running")).Text("job");
        var paused = await _sandbox.RunJson("pause", endless);
        Assert.Equal(
            paused.ToJsonString(),
            Assert.Single((await run.WaitForExit()).AssertExitCode(130).Json).ToJsonString()
        );
        (await _sandbox.Run("cancel", endless)).AssertSucceeded();
        (await _sandbox.Run("watch", endless)).AssertExitCode(1, "was cancelled");
        (await _sandbox.Run("delete", endless)).AssertSucceeded();
        (await _sandbox.Run("show", endless)).AssertExitCode(2, "there is no job");
    }

    [Fact]
    public async Task Tenants_are_added_listed_changed_and_revoked()
    {
        var key = (await _sandbox.Run("tenant", "add", "lab", "--running", "3", "--evaluations", "1e9"))
            .AssertSucceeded()
            .Output;
        (await _sandbox.Run("tenant", "set", "lab", "--evaluations", "0", "--megabytes", "2")).AssertSucceeded();
        (await _sandbox.Run("tenant", "revoke", "lab")).AssertSucceeded();

        Assert.Matches(@"^swarm_[\w-]{43}\n$", key);
        const string Quotas =
            """{"running":3,"queued":1000,"evaluations":null,"bytes":2097152,"requests":200,"keepDays":null}""";
        Assert.StartsWith(
            """{"name":"lab","revoked":true,"quotas":""" + Quotas,
            (await _sandbox.RunJson("tenant", "list")).ToJsonString()
        );
        (await _sandbox.Run("tenant", "add", "lab")).AssertExitCode(2, "there is a tenant 'lab' already");
        (await _sandbox.Run("tenant", "rotate", "(operator)")).AssertExitCode(2, "a tenant's name has");
    }

    [Theory]
    [InlineData("list --server localhost:1", 2, "--key (or SWARM_KEY) takes the API key")]
    [InlineData("list --store a --postgres b", 2, "not both")]
    [InlineData("list --postgres Password=secret;Hots=db", 2, "cannot read the PostgreSQL connection")]
    [InlineData("list --postgres postgres://swarm:secret@127.0.0.1:PORT/swarm", 1, "cannot be reached")]
    [InlineData("list --server 127.0.0.1:PORT --key secret", 1, "cannot reach the server")]
    [InlineData("serve --role silo", 2, "give --postgres")]
    [InlineData("serve --tls-cert missing.pem", 2, "cannot use the certificate 'missing.pem'")]
    public async Task A_wrong_address_is_explained_without_its_secret(string line, int code, string message)
    {
        var outcome = await _sandbox.Run(line.Replace("PORT", $"{LocalPorts.NextFree()}").Split(' '));

        Assert.DoesNotContain("secret", outcome.AssertExitCode(code, message).Errors);
    }
}
