using System.Net;
using Grpc.Core;
using SwarmOrleans.Client;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Tests.Gateway;

/// <summary>What the operator's key shows, by command and in the dashboard, and what it does not open.</summary>
[FullTier]
public sealed class OperatorTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task The_operator_sees_the_silo_and_each_tenants_queue_and_usage()
    {
        var (name, _, client) = await server.NewTenant(TenantQuotas.Default with { Running = 1, KeepDays = 7 });
        await client.Solve(SampleProblems.Quick);
        var running = await client.WaitUntil(await client.Submit(SampleProblems.Endless), job => job.Evaluations > 0);
        var queued = await client.Submit(SampleProblems.Endless);
        var key = await NewOperatorKey();
        string[] status = ["operator", "status", "--server", $"{server.Grpc}", "--key", key];

        var json = await server.Sandbox.RunJson(status);
        var text = (await server.Sandbox.Run(status)).AssertSucceeded().Output;
        using var browser = await SignIn(key, expectedPage: "/cluster");
        var page = await browser.GetStringAsync("cluster");
        await client.CancelAsync(queued.Name);
        await client.CancelAsync(running.Name);

        var silo = Assert.Single(json["silos"].AsArray());
        Assert.Equal(("active", 1, 1), (silo.Text("state"), (int)silo["threads"], (int)silo["runningJobs"]));
        var tenant = json["tenants"][0];
        Assert.Equal((name, "1", "1"), (tenant.Text("name"), tenant.Text("runningJobs"), tenant.Text("queuedJobs")));
        Assert.Equal(queued.CreateTime.ToDateTimeOffset(), (DateTimeOffset)tenant["oldestQueuedCreateTime"]);
        Assert.InRange(long.Parse(tenant.Text("evaluations")), 4_000 + running.Evaluations, long.MaxValue);
        Assert.Matches($@"{name} +1 of 1 +1 of 1,000 .* 7 days", text);
        Assert.Contains($"<td>{name}</td><td>1 of 1</td><td>1 of 1,000</td>", page);
    }

    [Fact]
    public async Task A_tenants_key_does_not_show_the_cluster_and_the_operators_key_opens_no_job()
    {
        var (_, tenantKey, client) = await server.NewTenant();
        var job = await client.Solve(SampleProblems.Quick);
        var key = await NewOperatorKey();
        using var asOperator = new SwarmClient(server.Grpc, key);
        using var tenantsBrowser = await SignIn(tenantKey, expectedPage: "/");
        using var operatorsBrowser = await SignIn(key, expectedPage: "/cluster");

        await client.GetClusterStatusAsync().AssertRefused(StatusCode.Unauthenticated, "operator's API key");
        await asOperator.GetAsync(job.Name).AssertRefused(StatusCode.Unauthenticated);
        Assert.Equal(HttpStatusCode.SeeOther, (await tenantsBrowser.GetAsync("cluster")).StatusCode);
        Assert.Equal(HttpStatusCode.SeeOther, (await operatorsBrowser.GetAsync(job.Name)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, await GetClusterAsJson(key: null));
        Assert.Equal(HttpStatusCode.Unauthorized, await GetClusterAsJson(tenantKey));
        Assert.Equal(HttpStatusCode.OK, await GetClusterAsJson(key));

        (await server.Sandbox.Run("operator", "revoke")).AssertSucceeded();
        Assert.Equal(HttpStatusCode.Unauthorized, await GetClusterAsJson(key));
        Assert.Equal(HttpStatusCode.SeeOther, (await operatorsBrowser.GetAsync("cluster")).StatusCode);
    }

    [Fact]
    public async Task A_server_deletes_a_job_once_its_tenant_is_set_to_keep_jobs_for_less_than_its_age()
    {
        var (name, _, client) = await server.NewTenant();
        var old = await client.Solve(SampleProblems.Quick);
        var recent = await client.Solve(SampleProblems.Quick);
        await Wait.Until(async () => (await server.Tenants.GetByName(name)).Usage.Running == 0);
        server.Sandbox.Store.Execute(
            $"UPDATE Job SET Ended = Ended - {3 * TimeSpan.MillisecondsPerDay} WHERE Id = '{old.Id()}'"
        );

        (await server.Sandbox.Run("tenant", "set", name, "--keep-days", "2")).AssertSucceeded();
        await Wait.Until(async () => await client.ListAsync().CountAsync() == 1, TimeSpan.FromMilliseconds(200));
        (await server.Sandbox.Run("tenant", "set", name, "--keep-days", "0")).AssertSucceeded();

        Assert.Equal(recent, await client.ListAsync().SingleAsync());
        Assert.Null((await server.Tenants.GetByName(name)).Quotas.KeepDays);
    }

    private async Task<string> NewOperatorKey() =>
        (await server.Sandbox.Run("operator", "key")).AssertSucceeded().Output.Trim();

    private async Task<HttpStatusCode> GetClusterAsJson(string key)
    {
        using var http = new HttpClient { BaseAddress = server.Http };
        http.DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
        return (await http.GetAsync("v1/cluster")).StatusCode;
    }

    private async Task<HttpClient> SignIn(string key, string expectedPage)
    {
        var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false }) { BaseAddress = server.Http };
        http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");
        using var form = new FormUrlEncodedContent([new("key", key), new("next", "/cluster")]);
        Assert.Equal(expectedPage, $"{(await http.PostAsync("sign-in", form)).Headers.Location}");
        return http;
    }
}
