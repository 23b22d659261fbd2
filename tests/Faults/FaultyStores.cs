using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Tests.Faults;

/// <summary>Passes the writes of records, checkpoints and history through a <see cref="WriteFaultInjector"/>.</summary>
internal sealed class FaultyGrainStorage(IGrainStorage inner, WriteFaultInjector faults) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        inner.ReadStateAsync(stateName, grainId, grainState);

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        // A repeated or late write is the same request again, with the version that the writer had read.
        var etag = grainState.ETag;
        var key = $"{grainId.Key}";
        grainState.ETag = await faults.Write(key.Split('/')[0], $"{key} {stateName.Split('-')[0]}", async () =>
        {
            var request = new GrainState<T>(grainState.State, etag);
            await inner.WriteStateAsync(stateName, grainId, request);
            return request.ETag;
        });
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        inner.ClearStateAsync(stateName, grainId, grainState);
}

/// <summary>Passes the writes of the index, and so of the quotas, through a <see cref="WriteFaultInjector"/>.</summary>
internal sealed class FaultyJobIndex(IJobIndex inner, WriteFaultInjector faults) : IJobIndex
{
    public Task Admit(JobIndexEntry job) => faults.Write(job.Status.Id, nameof(Admit), () => inner.Admit(job));

    public Task Update(JobIndexEntry job) => faults.Write(job.Status.Id, nameof(Update), () => inner.Update(job));

    public Task RemoveEntry(string job, long revision) =>
        faults.Write(job, nameof(RemoveEntry), () => inner.RemoveEntry(job, revision));

    public Task DeleteJob(string job) => faults.Write(job, nameof(DeleteJob), () => inner.DeleteJob(job));

    public Task<string> DeleteOneExpiredJob() => inner.DeleteOneExpiredJob();

    public Task<string> FindOldestQueued(string tenant) => inner.FindOldestQueued(tenant);

    public Task<long?> GetRevision(string tenant, string job) => inner.GetRevision(tenant, job);

    public Task<List<(long Position, string Job)>> List(string tenant, JobState? state, long after, long count) =>
        inner.List(tenant, state, after, count);

    public Task<List<(long Position, string Job)>> ListRecent(
        string tenant,
        JobState? state,
        string[] words,
        long before,
        long count
    ) => inner.ListRecent(tenant, state, words, before, count);

    public Task<List<(string Job, bool IsRunning)>> ListRunnable(string tenant, long quota) =>
        inner.ListRunnable(tenant, quota);
}

/// <summary>Passes the writes of workers' answers through a <see cref="WriteFaultInjector"/>.</summary>
internal sealed class FaultyAnswerStore(IWorkerAnswerStore inner, WriteFaultInjector faults) : IWorkerAnswerStore
{
    public Task<Dictionary<UInt128, WorkerAnswer>> Add(string jobId, IReadOnlyList<StoredAnswer> answers) =>
        faults.Write(jobId, "answers", () => inner.Add(jobId, answers));

    public Task<Dictionary<UInt128, WorkerAnswer>> Find(string jobId, IReadOnlyList<UInt128> keys) =>
        inner.Find(jobId, keys);

    public Task<List<StoredAnswer>> List(string jobId, long from, int count) => inner.List(jobId, from, count);
}
