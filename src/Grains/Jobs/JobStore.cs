using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>The records of one job. The spec and full chunks of history are written once, so a commit stays small.</summary>
internal sealed class JobStore(IGrainStorage storage, GrainId job)
{
    private const int RowsPerChunk = 64;

    private readonly Stored<JobRecord> _record = new(storage, job, JobRecord.Name);
    private readonly Stored<JobSpec> _spec = new(storage, job, "spec");

    public async Task Create(JobSpec spec, JobStatus status)
    {
        if (await _record.Read() is null)
        {
            await _spec.Write(spec);
            await _record.Write(new JobRecord(status));
        }
    }

    public async Task<JobRecord> Read() => await _record.Read() ?? throw new JobNotFoundException($"job {job.Key} has been deleted");

    public async Task<JobSpec> ReadSpec() => await _spec.Read() ?? throw Missing("problem");

    public async Task<HistoryRow[]> ReadHistory()
    {
        var record = await Read();
        List<HistoryRow> rows = [];
        for (var chunk = 0; chunk < record.HistoryChunks; chunk++)
        {
            rows.AddRange((await Chunk(chunk).Read() ?? throw Missing("history")).Rows);
        }

        return [.. rows, .. record.HistoryTail];
    }

    /// <summary>Makes the checkpoint that the swarm has just saved the one to resume from.</summary>
    public async Task<JobRecord> Commit(JobRecord last, Checkpoint checkpoint, JobState state, TimeSpan elapsed)
    {
        var next = last with
        {
            Status = last.Status with { State = state, Elapsed = elapsed, Findings = checkpoint.Findings },
            Checkpoint = last.Checkpoint + 1,
            HistoryTail = [.. last.HistoryTail, .. checkpoint.History],
        };
        if (next.HistoryTail.Length > RowsPerChunk && !next.Status.HasEnded)
        {
            await Chunk(next.HistoryChunks).Write(new HistoryChunk(next.HistoryTail));
            next = next with { HistoryChunks = next.HistoryChunks + 1, HistoryTail = [] };
        }

        await _record.Write(next);
        return next;
    }

    private Stored<HistoryChunk> Chunk(int number) => new(storage, job, $"history-{number}");

    private StoreDamagedException Missing(string what) => new($"the store is damaged: the {what} of job {job.Key} is missing");
}

[GenerateSerializer, Immutable, Alias("history-chunk")]
internal sealed record HistoryChunk([property: Id(0)] HistoryRow[] Rows);
