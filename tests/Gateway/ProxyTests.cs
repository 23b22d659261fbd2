using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Time.Testing;
using SwarmOrleans.Client;
using SwarmOrleans.V1;

namespace SwarmOrleans.Tests.Gateway;

/// <summary>Clients work through a reverse proxy in front of the gateway, and through a forward proxy.</summary>
[FullTier]
public sealed class ProxyTests(ServerFixture server) : IClassFixture<ServerFixture>, IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_watch_on_a_quiet_job_gets_a_sign_of_life_before_nginx_cuts_it()
    {
        var (_, key, client) = await server.NewTenant();
        var paused = await client.PauseAsync((await client.Submit(SampleProblems.Endless)).Name);
        var port = await _sandbox.StartNginx(server.Grpc, readTimeoutSeconds: 60);
        using var channel = GrpcChannel.ForAddress($"http://127.0.0.1:{port}");

        using var watch = new Jobs.JobsClient(channel).WatchJob(
            new() { Name = paused.Name, AfterRevision = paused.Revision },
            new Metadata { { "authorization", $"Bearer {key}" } }
        );

        Assert.True(await watch.ResponseStream.MoveNext());
        Assert.Equal(paused.Revision, watch.ResponseStream.Current.Revision);
    }

    [Fact]
    public async Task A_client_whose_watch_nginx_cuts_reconnects_and_sees_each_change_once()
    {
        var (_, key, direct) = await server.NewTenant();
        var paused = await direct.PauseAsync((await direct.Submit(SampleProblems.Endless)).Name);
        var port = await _sandbox.StartNginx(server.Grpc, readTimeoutSeconds: 2);
        using var client = new SwarmClient(new Uri($"http://127.0.0.1:{port}"), key);
        var watched = client.WatchAsync(paused.Name).Select(job => job.State).ToListAsync().AsTask();

        await Wait.Until(() => File.ReadAllLines(_sandbox.PathOf("nginx-requests.log")).Length >= 2);
        await direct.CancelAsync(paused.Name);

        Assert.Equal([Job.Types.State.Paused, Job.Types.State.Cancelled], await watched.WaitAsync(Wait.Timeout));
    }

    [Fact]
    public async Task A_client_whose_watch_stays_open_but_silent_for_a_minute_reconnects()
    {
        var (_, key, direct) = await server.NewTenant();
        var paused = await direct.PauseAsync((await direct.Submit(SampleProblems.Endless)).Name);
        var port = await _sandbox.StartNginx(server.Grpc, readTimeoutSeconds: 600);
        var clock = new FakeTimeProvider();
        using var client = new SwarmClient(new Uri($"http://127.0.0.1:{port}"), key, clock);
        await using var watch = client.WatchAsync(paused.Name).GetAsyncEnumerator();
        await watch.MoveNextAsync();

        // nginx logs a stream when it ends.
        var next = watch.MoveNextAsync().AsTask();
        await Wait.Until(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(10));
            return File.ReadAllLines(_sandbox.PathOf("nginx-requests.log")) is not [];
        });
        await direct.CancelAsync(paused.Name);

        Assert.True(await next.WaitAsync(Wait.Timeout));
        Assert.Equal(Job.Types.State.Cancelled, watch.Current.State);
    }

    [Fact]
    public async Task A_refusal_by_the_proxy_is_reported_without_its_password()
    {
        _sandbox.Environment["https_proxy"] = $"http://me:wrong@127.0.0.1:{await _sandbox.StartTinyproxy()}";
        _sandbox.Environment["no_proxy"] = "example.invalid";

        var outcome = await _sandbox.Run("list", "--server", $"https://{server.Grpc.Authority}", "--key", "k");

        Assert.DoesNotContain("wrong", outcome.AssertExitCode(1, "the proxy refused").Errors);
    }

    [Theory]
    [InlineData("https", true)]
    [InlineData("http", false)]
    public async Task The_command_uses_the_proxy_of_the_environment_only_for_tls(string scheme, bool isProxied)
    {
        ExternalProgram.Run("bash", Repository.PathOf("infra/certify.sh"), _sandbox.PathOf("tls"), "IP:127.0.0.1");
        string[] tls = scheme == "https" ? ["--tls-cert", "tls/tls.crt", "--tls-key", "tls/tls.key"] : [];
        var own = _sandbox.Start(["serve", "--grpc-port", "0", "--http-port", "0", .. tls]);
        var address = (await own.WaitUntilServing()).Grpc;
        var proxy = $"http://me:secret@127.0.0.1:{await _sandbox.StartTinyproxy()}";
        _sandbox.Environment[$"{scheme}_proxy"] = proxy;
        _sandbox.Environment["no_proxy"] = "example.invalid";
        _sandbox.Environment["SSL_CERT_FILE"] = _sandbox.PathOf("tls/ca.crt");
        _sandbox.Environment["SWARM_KEY"] = await own.FirstLine;

        var result = await _sandbox.RunJson(
            "run",
            _sandbox.Write("p.yaml", SampleProblems.Quick),
            "--server",
            $"{address}"
        );

        Assert.Equal(ReferenceRun.Digest(SampleProblems.Quick), result.Digest());
        Assert.Equal(isProxied, _sandbox.Read("proxy.log").Contains($"CONNECT {address.Authority}"));
    }
}
