#nullable enable

using SwarmOrleans.Client;
using SwarmOrleans.V1;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>Endless jobs that commit after every step, and so show whether a cluster is working.</summary>
internal sealed class SentinelJobs(SwarmClient client, Job[] jobs)
{
    /// <summary>A step takes some milliseconds, so that the commits do not swamp the database.</summary>
    public const string Problem = """
        variables: {x: {min: -5, max: 5, size: 12}}
        minimize: sum(sum(sin(x[i] * k) / k for i in 1..12) for k in 1..5000)
        algorithm: {name: cpso, particles: 64}
        stop: {evaluations: 1e15}
        checkpoint: every-step
        """;

    private const int EvaluationsPerCommit = 64;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    public Job[] Jobs => jobs;

    public static async Task<SentinelJobs> Submit(SwarmClient client, int count)
    {
        var creating = Enumerable.Range(0, count).Select(seed => client.CreateAsync(new() { Text = Problem }, seed));
        return new SentinelJobs(client, await Task.WhenAll(creating));
    }

    /// <summary>
    /// Waits until each job has committed twice more, since one commit may have been under way already.
    /// </summary>
    public Task WaitForProgress() => Task.WhenAll(jobs.Select(WaitForTwoCommits));

    private async Task WaitForTwoCommits(Job job)
    {
        var target = (await client.GetAsync(job.Name)).Evaluations + (2 * EvaluationsPerCommit);
        while ((await client.GetAsync(job.Name)).Evaluations < target)
        {
            await Task.Delay(PollInterval);
        }
    }
}
