using Orleans.Storage;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// Reads and writes the records of one job, and keeps its index entry up to date. The spec and full chunks of history
/// are separate records that are written once, so a commit stays small.
/// </summary>
internal sealed class JobRecordStore(IGrainStorage storage, IJobIndex index, string id)
{
    /// <summary>The Orleans type name of the job grain, under which a job's records are stored.</summary>
    public const string JobGrainType = "job";

    private const int RowsPerChunk = 64;

    private readonly GrainRecordAccessor<JobRecord> _record = new(storage, GetGrainId(id), "job");

    public static GrainId GetGrainId(string id) => GrainId.Create(JobGrainType, id);

    public Task<JobRecord?> TryRead() => _record.Read();

    public async Task<JobRecord> Read() => await TryRead() ?? throw JobException.JobNotFound(id);

    public async Task<JobSpec> ReadSpec(string fingerprint) =>
        await OpenSpec(fingerprint).Read() ?? throw MissingRecord("problem");

    public async Task<HistoryRow[]> ReadHistory(JobRecord record)
    {
        List<HistoryRow> rows = [];
        for (var chunk = 0; chunk < record.HistoryChunks; chunk++)
        {
            var stored = await OpenHistoryChunk(chunk).Read() ?? throw MissingRecord("history");
            rows.AddRange(stored.Rows);
        }

        return [.. rows, .. record.HistoryTail];
    }

    /// <summary>
    /// Stores a new job and returns it. If another process has just stored the job, returns that one.
    /// </summary>
    public async Task<JobRecord> Create(JobSpec spec, JobRecord record)
    {
        await index.Admit(ToIndexEntry(record));
        await OpenSpec(record.SpecFingerprint).TryWrite(spec);
        return await TryWrite(record) ?? await RepairIndexEntry();
    }

    /// <summary>
    /// Writes the job's index entry again and returns the job. The process that stored the job may have died after its
    /// entry was removed as an orphan.
    /// </summary>
    public Task<JobRecord> RepairIndexEntry() => Change(job => job);

    /// <summary>
    /// Removes an index entry that has no job record. If another process is storing that job right now, it raises the
    /// entry's revision, which keeps the entry.
    /// </summary>
    public async Task RemoveOrphanedIndexEntry()
    {
        if (await index.GetRevision(Tenant.Operator, id) is { } revision && await TryRead() is null)
        {
            await index.RemoveEntry(id, revision);
        }
    }

    /// <summary>Applies a change to the stored job, and retries if another process writes in between.</summary>
    /// <param name="change">Returns its argument to leave the job unchanged.</param>
    public async Task<JobRecord> Change(Func<JobStatus, JobStatus> change)
    {
        while (true)
        {
            var last = await Read();
            LaterReleaseError.ThrowIfWrittenByLaterRelease(last);
            var next = last with { Status = change(last.Status) };
            if (ReferenceEquals(next.Status, last.Status))
            {
                await index.Update(ToIndexEntry(last));
                return last;
            }

            if (next.Status.State == JobState.Queued)
            {
                await index.Admit(ToIndexEntry(next));
            }

            if (await TryWrite(next) is { } written)
            {
                return written;
            }
        }
    }

    /// <summary>
    /// Commits the checkpoint that the solver has just saved, so that the job resumes from it. Returns the same as
    /// <see cref="TryWrite"/>.
    /// </summary>
    public async Task<JobRecord?> TryCommit(
        JobRecord last,
        CheckpointedProgress checkpoint,
        TimeSpan elapsed,
        bool isWaitingForWorkers
    )
    {
        var state = checkpoint.Result switch
        {
            { Error: not null } => JobState.Failed,
            { StopReason: not null } => JobState.Succeeded,
            _ => JobState.Running,
        };
        var status = last.Status with
        {
            State = state,
            Elapsed = elapsed,
            Result = checkpoint.Result,
            IsWaitingForWorkers = isWaitingForWorkers,
        };
        var next = last with { Status = status, HistoryTail = [.. last.HistoryTail, .. checkpoint.History] };

        // Chunks have a fixed length, and never include the last row, which may depend on when the time ran out. So
        // every run writes the same chunks.
        while (next.HistoryTail.Length > RowsPerChunk && !next.Status.HasEnded)
        {
            await OpenHistoryChunk(next.HistoryChunks).TryWrite(new HistoryChunk(next.HistoryTail[..RowsPerChunk]));
            next = next with { HistoryChunks = next.HistoryChunks + 1, HistoryTail = next.HistoryTail[RowsPerChunk..] };
        }

        return await TryWrite(next);
    }

    /// <summary>
    /// Returns the record as written, or null if another process has changed the job since this object last read it.
    /// </summary>
    public async Task<JobRecord?> TryWrite(JobRecord record)
    {
        var status = record.Status;
        var waits = record.Status is { IsWaitingForWorkers: true, State: JobState.Running };
        record = record with
        {
            Status = status with { Revision = status.Revision + 1, IsWaitingForWorkers = waits },
            WriteId = Guid.NewGuid(),
            Protocol = ClusterProtocol.Current,
        };

        // A write whose reply was lost is retried, and then conflicts with itself. The write id recognises that case.
        if (!await _record.TryWrite(record) && (await TryRead())?.WriteId != record.WriteId)
        {
            return null;
        }

        await index.Update(ToIndexEntry(record));
        return record;
    }

    private static JobIndexEntry ToIndexEntry(JobRecord record) =>
        new(record.Tenant, record.Status, record.MaxStoredBytes);

    private GrainRecordAccessor<JobSpec> OpenSpec(string fingerprint) =>
        new(storage, GetGrainId(id), $"spec-{fingerprint}");

    private GrainRecordAccessor<HistoryChunk> OpenHistoryChunk(int number) =>
        new(storage, GetGrainId(id), $"history-{number}");

    private JobException MissingRecord(string what) =>
        new(JobErrorKind.DataLoss, $"the store is damaged: the {what} of job {id} is missing");
}
