using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Services;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Cli.Jobs;

/// <summary>
/// Gives a command the jobs of all tenants in a store, through a silo in this process. A command that only reads does
/// not create the store.
/// </summary>
internal sealed class EmbeddedJobBackend(SqlDatabase database, int threads, TimeProvider clock) : IJobBackend
{
    private const int PageSize = 200;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private EmbeddedSilo? _silo;

    public bool IsServer => false;

    public IWorkSource WorkSource => new EmbeddedWorkSource(new WorkerLeaseService(Grains, Tenant.Operator));

    public IJobDataReader DataReader => new GrainJobDataReader(Grains, Tenant.Operator);

    private IGrainFactory Grains => _silo!.Grains;

    /// <param name="problemLoading">
    /// For a command that creates jobs, the task that reads its problems. The silo starts while it runs.
    /// </param>
    public async Task<IJobBackend> Open(Task? problemLoading)
    {
        if (problemLoading is not null || database.Exists)
        {
            _silo = await EmbeddedSilo.Start(database, threads, problemLoading, clock);
        }
        return this;
    }

    /// <summary>Spares the silo from reading a problem that the command has read.</summary>
    public void Preload(JobSpec spec, ProblemDefinition problem) =>
        _silo!.Services.GetRequiredService<ProblemCache>().Add(Tenant.Operator, spec, problem);

    public Task<JobStatus> Create(JobSpec spec, long? seed, string? requestId = null) =>
        Grains.GetJobGrain(JobIdGenerator.Create(Tenant.Operator, requestId)).Create(Tenant.Operator, spec, seed);

    public async Task<IReadOnlyList<string>> FindByPrefix(string prefix) =>
        _silo is null ? [] : await new SqlJobIndex(database).FindByPrefix(prefix);

    public Task<JobStatus> GetStatus(string id) => Grains.GetQueryGrain().GetStatus(Tenant.Operator, id);

    public IAsyncEnumerable<JobStatus> List(JobState? state) =>
        ListAll().Where(job => state is null || job.State == state);

    /// <summary>Leaves out the jobs that a tenant has paused, so that they stay paused.</summary>
    public IAsyncEnumerable<JobStatus> ListUnfinished() =>
        ListAll()
            .Where(async (job, _) => !job.HasEnded && await new SqlJobIndex(database).IsOperatorOwnedOrActive(job.Id));

    public Task<JobStatus> Pause(string id) => Grains.GetJobGrain(id).Pause();

    public Task<JobStatus> Resume(string id) => Grains.GetJobGrain(id).Resume();

    public Task<JobStatus> Cancel(string id) => Grains.GetJobGrain(id).Cancel();

    public Task<JobStatus> Extend(string id, JobBudget budget) => Grains.GetJobGrain(id).Extend(budget);

    public Task Delete(string id) => Grains.GetJobGrain(id).Delete();

    /// <summary>
    /// Runs the job in this process. If another process is running it, polls it instead, and takes over if that process
    /// dies.
    /// </summary>
    public async Task<JobStatus> Watch(WatchedJob job, CancellationToken cancellationToken)
    {
        var grain = Grains.GetJobGrain(job.Id);
        while (!cancellationToken.IsCancellationRequested)
        {
            var outcome = await grain.Start();
            if (outcome == JobStartOutcome.PausedOrEnded)
            {
                break;
            }
            if (outcome == JobStartOutcome.NotRunningHere)
            {
                job.Update(await GetStatus(job.Id));
                await Task.Delay(PollInterval, clock, CancellationToken.None);
                continue;
            }

            while (await grain.Watch(PollInterval) is { } progress)
            {
                job.Update(progress);
                if (cancellationToken.IsCancellationRequested)
                {
                    await PauseUnlessEnded(grain);
                }
            }

            if (await GetStatus(job.Id) is { HasEnded: true } ended)
            {
                return ended;
            }
        }

        return await GetStatus(job.Id);
    }

    public async ValueTask DisposeAsync()
    {
        await (_silo?.DisposeAsync() ?? ValueTask.CompletedTask);
        await database.DisposeAsync();
    }

    private static async Task PauseUnlessEnded(IJobGrain grain)
    {
        try
        {
            await grain.Pause();
        }
        catch (JobException ended) when (ended.Kind == JobErrorKind.WrongState)
        {
            // The job ended before it could be paused.
        }
    }

    private async IAsyncEnumerable<JobStatus> ListAll()
    {
        long? after = 0;
        while (after is not null && _silo is not null)
        {
            var page = await Grains.GetQueryGrain().ListJobs(Tenant.Operator, state: null, after.Value, PageSize);
            after = page.Next;
            foreach (var job in page.Jobs)
            {
                yield return job;
            }
        }
    }
}
