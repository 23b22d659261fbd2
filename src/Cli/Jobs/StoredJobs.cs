using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Cli.Jobs;

/// <summary>The jobs of all tenants in a store, through a silo in this process. Looking at a store does not create it.</summary>
internal sealed class StoredJobs(Database database, int threads) : IJobs
{
    private const int PageSize = 200;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    private EmbeddedSilo? _silo;

    public bool RunByThemselves => false;

    public IWorkSource Work => new LocalWork(new WorkDesk(Grains, Tenant.Operator));

    public IArchive Archive => new Archive(Grains, Tenant.Operator);

    private IGrainFactory Grains => _silo!.Grains;

    /// <param name="creating">For a command that makes jobs, the reading of its problems. The silo starts meanwhile.</param>
    public async Task<IJobs> Open(Task? creating)
    {
        _silo = creating is not null || database.Exists ? await EmbeddedSilo.Start(database, threads, creating) : null;
        return this;
    }

    public Task<JobStatus> Create(JobSpec spec, long? seed, string? requestId = null) =>
        Grains.Job(JobId.For(Tenant.Operator, requestId)).Create(Tenant.Operator, spec, seed);

    public async Task<IReadOnlyList<string>> Find(string start) => _silo is null ? [] : await new JobTable(database).Find(start);

    public Task<JobStatus> Status(string id) => Grains.Catalog().Status(Tenant.Operator, id);

    public IAsyncEnumerable<JobStatus> List(JobState? state) => All().Where(job => job.State == (state ?? job.State));

    /// <summary>A job that a tenant has paused stays so.</summary>
    public IAsyncEnumerable<JobStatus> Unfinished() =>
        All().Where(async (job, _) => !job.HasEnded && await new JobTable(database).IsOperatorsOrDue(job.Id));

    public Task<JobStatus> Pause(string id) => Grains.Job(id).Pause();

    public Task<JobStatus> Resume(string id) => Grains.Job(id).Resume();

    public Task<JobStatus> Cancel(string id) => Grains.Job(id).Cancel();

    public Task<JobStatus> Extend(string id, Budget budget) => Grains.Job(id).Extend(budget);

    public Task Delete(string id) => Grains.Job(id).Delete();

    /// <summary>A job that another process runs is looked at from here, and taken over if that process dies.</summary>
    public async Task<JobStatus> Follow(FollowedJob job, CancellationToken interrupted)
    {
        var grain = Grains.Job(job.Id);
        while (!interrupted.IsCancellationRequested && await grain.Start() is var where and not Whereabouts.AtRest)
        {
            if (where == Whereabouts.Elsewhere)
            {
                job.Hear(await Status(job.Id));
                await Task.Delay(Glance, CancellationToken.None);
                continue;
            }

            while (await grain.Watch(Glance) is { } progress)
            {
                job.Hear(progress);
                if (interrupted.IsCancellationRequested)
                {
                    await PauseUnlessEnded(grain);
                }
            }

            if (await Status(job.Id) is { HasEnded: true } ended)
            {
                return ended;
            }
        }

        return await Status(job.Id);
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
        catch (JobException ended) when (ended.Fault == Fault.WrongState)
        {
            // It got there first.
        }
    }

    private async IAsyncEnumerable<JobStatus> All()
    {
        for (long? after = 0; after is not null && _silo is not null;)
        {
            (var jobs, after) = await Grains.Catalog().List(Tenant.Operator, state: null, after.Value, PageSize);
            foreach (var job in jobs)
            {
                yield return job;
            }
        }
    }
}
