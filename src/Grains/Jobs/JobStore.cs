using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>The records of one job. The spec and full chunks of history are written once, so a commit stays small.</summary>
internal sealed class JobStore(IGrainStorage storage, IJobDirectory directory, string id)
{
    private const int RowsPerChunk = 64;

    private readonly Stored<JobRecord> _record = new(storage, GrainOf(id), "job");

    public static GrainId GrainOf(string id) => GrainId.Create(JobGrain.Type, id);

    public Task<JobRecord?> TryRead() => _record.Read();

    public async Task<JobRecord> Read() => await TryRead() ?? throw JobException.NoJob(id);

    public async Task<JobSpec> ReadSpec(string fingerprint) => await Spec(fingerprint).Read() ?? throw Missing("problem");

    public async Task<HistoryRow[]> ReadHistory(JobRecord record)
    {
        List<HistoryRow> rows = [];
        for (var chunk = 0; chunk < record.HistoryChunks; chunk++)
        {
            rows.AddRange((await Chunk(chunk).Read() ?? throw Missing("history")).Rows);
        }

        return [.. rows, .. record.HistoryTail];
    }

    /// <summary>Stores a new job, and returns it; or returns the one that another process has just stored.</summary>
    public async Task<JobRecord> Create(JobSpec spec, JobRecord record)
    {
        await directory.Admit(Entry(record));
        await Spec(record.Spec).TryWrite(spec);
        return await TryWrite(record) ?? await MendEntry();
    }

    /// <summary>Returns the job, and enters it anew: whoever stored it may have died after its entry was withdrawn.</summary>
    public Task<JobRecord> MendEntry() => Change(job => job);

    /// <summary>
    /// Removes an entry that has no job. Another process may be storing that job just now, and then raises the entry's revision.
    /// </summary>
    public async Task WithdrawStrayEntry()
    {
        if (await directory.Revision(Tenant.Operator, id) is { } revision && await TryRead() is null)
        {
            await directory.Withdraw(id, revision);
        }
    }

    /// <summary>Changes the job as it stands in the store, again if another process comes between.</summary>
    /// <param name="change">Returns its argument to leave the job alone.</param>
    public async Task<JobRecord> Change(Func<JobStatus, JobStatus> change)
    {
        while (true)
        {
            var last = await Read();
            var next = last with { Status = change(last.Status) };
            if (ReferenceEquals(next.Status, last.Status))
            {
                await directory.Update(Entry(last));
                return last;
            }

            if (next.Status.State == JobState.Queued)
            {
                await directory.Admit(Entry(next));
            }

            if (await TryWrite(next) is { } written)
            {
                return written;
            }
        }
    }

    /// <summary>Makes the checkpoint that the swarm has just saved the one to resume from, as <see cref="TryWrite"/> does.</summary>
    public async Task<JobRecord?> TryCommit(JobRecord last, Checkpoint checkpoint, TimeSpan elapsed, bool unattended)
    {
        var state = checkpoint.Findings switch
        {
            { Error: not null } => JobState.Failed,
            { StopReason: not null } => JobState.Succeeded,
            _ => JobState.Running,
        };
        var status = last.Status with { State = state, Elapsed = elapsed, Findings = checkpoint.Findings, WaitsForWorkers = unattended };
        var next = last with { Status = status, HistoryTail = [.. last.HistoryTail, .. checkpoint.History] };

        // Chunks have a fixed length and leave out the row on which the clock may have ended, so every run writes the same.
        while (next.HistoryTail.Length > RowsPerChunk && !next.Status.HasEnded)
        {
            await Chunk(next.HistoryChunks).TryWrite(new HistoryChunk(next.HistoryTail[..RowsPerChunk]));
            next = next with { HistoryChunks = next.HistoryChunks + 1, HistoryTail = next.HistoryTail[RowsPerChunk..] };
        }

        return await TryWrite(next);
    }

    /// <summary>Returns the record as written, or null if someone else has changed the job since this store last looked.</summary>
    public async Task<JobRecord?> TryWrite(JobRecord record)
    {
        var (status, waits) = (record.Status, record.Status is { WaitsForWorkers: true, State: JobState.Running });
        record = record with
        {
            Status = status with { Revision = status.Revision + 1, WaitsForWorkers = waits },
            Stamp = Guid.NewGuid(),
        };

        // A write that took effect unheard is tried again, and then conflicts with itself.
        if (!await _record.TryWrite(record) && (await TryRead())?.Stamp != record.Stamp)
        {
            return null;
        }

        await directory.Update(Entry(record));
        return record;
    }

    private static JobEntry Entry(JobRecord record) => new(record.Tenant, record.Status, record.MostStoredBytes);

    private Stored<JobSpec> Spec(string fingerprint) => new(storage, GrainOf(id), $"spec-{fingerprint}");

    private Stored<HistoryChunk> Chunk(int number) => new(storage, GrainOf(id), $"history-{number}");

    private JobException Missing(string what) => new(Fault.Damaged, $"the store is damaged: the {what} of job {id} is missing");
}

[GenerateSerializer, Immutable, Alias("history-chunk")]
internal sealed record HistoryChunk([property: Id(0)] HistoryRow[] Rows);
