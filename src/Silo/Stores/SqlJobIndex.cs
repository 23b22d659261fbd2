using System.Data.Common;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Stores;

/// <summary>
/// Keeps the index of jobs in a SQL table, on SQLite or PostgreSQL. Triggers on the table update each tenant's usage.
/// </summary>
/// <param name="clock">Tells when jobs end and expire. The default is the system clock.</param>
public sealed class SqlJobIndex(SqlDatabase database, TimeProvider? clock = null) : IJobIndex
{
    private const int Queued = (int)JobState.Queued;
    private const int Running = (int)JobState.Running;
    private const int Paused = (int)JobState.Paused;

    /// <summary>'0' follows '/', so the range holds the keys that start with the job's id and a slash.</summary>
    private const string IsChildGrainRecord = "GrainKey > $1 || '/' AND GrainKey < $1 || '0'";

    private const string IsJobRecord = $"GrainKey = $1 OR ({IsChildGrainRecord})";

    private long NowInUnixMilliseconds => (clock ?? TimeProvider.System).GetUtcNow().ToUnixTimeMilliseconds();

    public Task Admit(JobIndexEntry job) =>
        database.Write(async connection =>
        {
            // The trigger locks the tenant's row, so concurrent admissions cannot both take the last of a quota.
            await Upsert(connection, job, job.Bytes);
            var tenant = await SqlTenantStore.GetByName(connection, job.Tenant);
            var reserved = tenant.Quotas.Evaluations is null ? 0 : await SumReservedEvaluations(connection, job.Tenant);
            if (QuotaAdmission.FindViolation(tenant, job, reserved) is { } violation)
            {
                throw violation;
            }

            return true;
        });

    public Task Update(JobIndexEntry job) =>
        database.Write(async connection =>
        {
            var status = job.Status;
            await connection.Execute(
                $"DELETE FROM Record WHERE {IsChildGrainRecord} AND Name >= $2 AND Name < $3",
                status.Id,
                CheckpointStore.GetNamePrefix(0),
                CheckpointStore.GetNamePrefix(status.Result.Evaluations)
            );
            if (status.IsQueuedOrRunning)
            {
                return await Upsert(connection, job, job.Bytes);
            }

            // If the job has been deleted meanwhile, nothing would ever remove an entry that is not runnable.
            if (await SumStoredBytes(connection, status.Id) is not { } stored)
            {
                return 0;
            }

            return await Upsert(connection, job, status.HasEnded ? stored : job.Bytes);
        });

    public Task RemoveEntry(string job, long revision) =>
        database.Write(connection =>
            connection.Execute("DELETE FROM Job WHERE Id = $1 AND Revision = $2", job, revision)
        );

    public Task DeleteJob(string job) =>
        database.Write(async connection =>
        {
            await DeleteRecordsAndAnswers(connection, job);
            return await connection.Execute("DELETE FROM Job WHERE Id = $1", job);
        });

    public async Task<string?> DeleteOneExpiredJob()
    {
        var expired = await database.Read(connection =>
            connection.Query(
                row => (Job: row.GetString(0), Ended: row.GetInt64(1)),
                $"""
                SELECT Id, Ended FROM Tenant CROSS JOIN Job
                WHERE KeepDays IS NOT NULL AND Job.Tenant = Name AND State > {Paused}
                  AND Ended <= $1 - KeepDays * {TimeSpan.MillisecondsPerDay}
                LIMIT 1
                """,
                NowInUnixMilliseconds
            )
        );
        if (expired is not [var (job, ended)])
        {
            return null;
        }

        // A job that has been given more budget meanwhile has lost its time of ending, and so stays.
        var isDeleted = await database.Write(async connection =>
        {
            if (await connection.Execute("DELETE FROM Job WHERE Id = $1 AND Ended = $2", job, ended) == 0)
            {
                return false;
            }

            await DeleteRecordsAndAnswers(connection, job);
            return true;
        });
        return isDeleted ? job : null;
    }

    public Task<string?> FindOldestQueued(string tenant) =>
        database.Read(async connection =>
        {
            var jobs = await connection.Query(
                row => row.GetString(0),
                $"SELECT Id FROM Job WHERE Tenant = $1 AND State = {Queued} ORDER BY Position LIMIT 1",
                tenant
            );
            return jobs.SingleOrDefault();
        });

    public Task<long?> GetRevision(string tenant, string job) =>
        database.Read(connection =>
            connection.ReadInt64(
                $"SELECT Revision FROM Job WHERE Id = $1 AND $2 IN (Tenant, '{Tenant.Operator}')",
                job,
                tenant
            )
        );

    public Task<List<(long Position, string Job)>> List(string tenant, JobState? state, long after, long count)
    {
        // Each combination of conditions has an index of its own, so a page costs the same however many jobs there are.
        var owned = tenant == Tenant.Operator ? "$3 = $3" : "Tenant = $3";
        var inState = state is null ? "" : $"AND State = {(int)state}";
        return database.Read(connection =>
            connection.Query(
                row => (row.GetInt64(0), row.GetString(1)),
                $"SELECT Position, Id FROM Job WHERE {owned} {inState} AND Position > $1 ORDER BY Position LIMIT $2",
                after,
                count,
                tenant
            )
        );
    }

    public Task<List<(long Position, string Job)>> ListRecent(
        string tenant,
        JobState? state,
        string[] words,
        long before,
        long count
    )
    {
        var inState = state is null ? "" : $"AND State = {(int)state}";
        var matching = string.Concat(words.Select((_, i) => $" AND replace(Words, ${i + 4}, '') <> Words"));
        return database.Read(connection =>
            connection.Query(
                row => (row.GetInt64(0), row.GetString(1)),
                $"""
                SELECT Position, Id FROM Job WHERE Tenant = $1 {inState} AND Position < $2{matching}
                ORDER BY Position DESC LIMIT $3
                """,
                [tenant, before, count, .. words.Select(NormalizeForSearch)]
            )
        );
    }

    public async Task<List<(string Job, bool IsRunning)>> ListRunnable(string tenant, long quota)
    {
        var jobs = await database.Read(connection =>
            connection.Query(
                row => (Job: row.GetString(0), IsRunning: row.GetInt32(1) == Running, Position: row.GetInt64(2)),
                $"""
                SELECT Id, State, Position FROM Job WHERE Tenant = $1 AND State = {Running} UNION ALL
                SELECT * FROM (SELECT Id, State, Position FROM Job WHERE Tenant = $1 AND State = {Queued}
                  ORDER BY Position LIMIT $2) AS Oldest
                """,
                tenant,
                quota
            )
        );
        return
        [
            .. jobs.OrderBy(job => (!job.IsRunning, job.Position))
                .Where((job, place) => job.IsRunning || place < quota)
                .Select(job => (job.Job, job.IsRunning)),
        ];
    }

    public Task<bool> IsOperatorOwnedOrActive(string job) =>
        database.Read(async connection =>
            await connection.ReadInt64(
                $"SELECT count(*) FROM Job WHERE Id = $1 AND (Tenant = $2 OR State IN ({Queued}, {Running}))",
                job,
                Tenant.Operator
            ) == 1
        );

    /// <summary>Returns the first few job ids, of any tenant, that start with the prefix.</summary>
    public Task<List<string>> FindByPrefix(string prefix) =>
        database.Read(connection =>
            connection.Query(
                row => row.GetString(0),
                "SELECT Id FROM Job WHERE Id >= $1 AND Id < $1 || '~' ORDER BY Id LIMIT 10",
                prefix
            )
        );

    /// <summary>
    /// Sums the evaluations left in the budgets of a tenant's unfinished jobs. The sum is a double because an integer
    /// could overflow.
    /// </summary>
    private static async Task<double> SumReservedEvaluations(DbConnection connection, string tenant)
    {
        var sums = await connection.Query(
            row => row.GetDouble(0),
            $"""
            SELECT coalesce(sum(CAST(Budget - Evaluations AS DOUBLE PRECISION)), 0) FROM Job
            WHERE Tenant = $1 AND State IN ({Queued}, {Running}, {Paused})
            """,
            tenant
        );
        return sums[0];
    }

    /// <summary>
    /// Sums the sizes of a job's records and workers' answers. Returns null if the job has no records.
    /// </summary>
    private static async Task<long?> SumStoredBytes(DbConnection connection, string job)
    {
        var records = await connection.ReadInt64($"SELECT sum(length(Payload)) FROM Record WHERE {IsJobRecord}", job);
        var answers = await connection.ReadInt64(
            "SELECT coalesce(sum(length(Payload)), 0) FROM Answer WHERE Job = $1",
            job
        );
        return records + answers;
    }

    private static async Task DeleteRecordsAndAnswers(DbConnection connection, string job)
    {
        await connection.Execute($"DELETE FROM Record WHERE {IsJobRecord}", job);
        await connection.Execute("DELETE FROM Answer WHERE Job = $1", job);
    }

    /// <summary>An ended job keeps the time at which it was first entered as ended.</summary>
    private Task<int> Upsert(DbConnection connection, JobIndexEntry job, long bytes) =>
        connection.Execute(
            """
            INSERT INTO Job (Id, Tenant, Revision, State, Evaluations, Budget, Bytes, Words, Ended)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
            ON CONFLICT (Id) DO UPDATE SET Revision = $3, State = $4, Evaluations = $5, Budget = $6, Bytes = $7,
              Ended = CASE WHEN excluded.Ended IS NOT NULL THEN coalesce(Job.Ended, excluded.Ended) END
            WHERE Job.Revision <= $3
            """,
            job.Status.Id,
            job.Tenant,
            job.Status.Revision,
            (int)job.Status.State,
            job.Status.Result.Evaluations,
            job.Status.Budget.Evaluations,
            bytes,
            NormalizeForSearch($"{job.Status.Name} {job.Status.Algorithm} {job.Status.Id}"),
            job.Status.HasEnded ? NowInUnixMilliseconds : null
        );

    /// <summary>
    /// Lowers the case, which the two databases treat differently, and replaces NULs and lone surrogates, which
    /// PostgreSQL rejects.
    /// </summary>
    private static string NormalizeForSearch(string text) =>
        string.Concat(text.ToLowerInvariant().Replace('\0', ' ').EnumerateRunes());
}
