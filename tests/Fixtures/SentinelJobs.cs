#nullable enable

using SwarmOrleans.Client;
using SwarmOrleans.V1;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>Endless jobs that commit after every step, and so show whether a cluster is working.</summary>
internal sealed class SentinelJobs(SwarmClient client, Job[] jobs)
{
    /// <summary>
    /// One write of a job's record may have been under way already, and one may be that of its restart.
    /// </summary>
    private const int WritesToSee = 3;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    public Job[] Jobs => jobs;

    public static async Task<SentinelJobs> Submit(SwarmClient client, string problem, int count)
    {
        var creating = Enumerable.Range(0, count).Select(seed => client.CreateAsync(new() { Text = problem }, seed));
        return new SentinelJobs(client, await Task.WhenAll(creating));
    }

    public Task WaitForProgress() => Task.WhenAll(jobs.Select(WaitForCommits));

    private async Task WaitForCommits(Job job)
    {
        var target = (await client.GetAsync(job.Name)).Revision + WritesToSee;
        while ((await client.GetAsync(job.Name)).Revision < target)
        {
            await Task.Delay(PollInterval);
        }
    }
}
