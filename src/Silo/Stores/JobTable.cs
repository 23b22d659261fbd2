using System.Data.Common;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Stores;

/// <summary>The directory of jobs, in SQL that both databases take. Triggers keep each tenant's totals.</summary>
internal sealed class JobTable(Database database) : IJobDirectory
{
    private const int Queued = (int)JobState.Queued;
    private const int Running = (int)JobState.Running;
    private const int Paused = (int)JobState.Paused;

    /// <summary>'0' follows '/', so the range holds the keys that start with the job's id and a slash.</summary>
    private const string OfItsParts = "GrainKey > $1 || '/' AND GrainKey < $1 || '0'";

    private const string OfTheJob = $"GrainKey = $1 OR ({OfItsParts})";

    public Task Admit(JobEntry job) => database.Write(async connection =>
    {
        // The trigger locks the tenant's row, so that those who race for its last place take turns.
        await Put(connection, job, job.Bytes);
        var tenant = await TenantTable.Named(connection, job.Tenant);
        var promised = tenant.Quotas.Evaluations is null ? 0 : await Promised(connection, job.Tenant);
        return Admission.Refusal(tenant, job, promised) is { } refusal ? throw refusal : true;
    });

    public Task Update(JobEntry job) => database.Write(async connection =>
    {
        var status = job.Status;
        await connection.Execute($"DELETE FROM Record WHERE {OfItsParts} AND Name >= $2 AND Name < $3",
            status.Id, Checkpoints.Name(0), Checkpoints.Name(status.Findings.Evaluations));
        var stored = status.HasEnded
            ? await connection.Number($"SELECT sum(length(Payload)) FROM Record WHERE {OfTheJob}", status.Id)
                + await connection.Number("SELECT coalesce(sum(length(Payload)), 0) FROM Answer WHERE Job = $1", status.Id)
            : null;
        return await Put(connection, job, stored ?? job.Bytes);
    });

    public Task Withdraw(string job, long revision) =>
        database.Write(connection => connection.Execute("DELETE FROM Job WHERE Id = $1 AND Revision = $2", job, revision));

    public Task Erase(string job) => database.Write(async connection =>
        await connection.Execute($"DELETE FROM Record WHERE {OfTheJob}", job)
            + await connection.Execute("DELETE FROM Answer WHERE Job = $1", job)
            + await connection.Execute("DELETE FROM Job WHERE Id = $1", job));

    public Task<long?> Revision(string tenant, string job) => database.Read(connection =>
        connection.Number($"SELECT Revision FROM Job WHERE Id = $1 AND $2 IN (Tenant, '{Tenant.Operator}')", job, tenant));

    public Task<List<(long Position, string Job)>> List(string tenant, JobState? state, long after, long count)
    {
        // Each combination of conditions has an index of its own, so a page costs the same however many jobs there are.
        var owned = tenant == Tenant.Operator ? "$3 = $3" : "Tenant = $3";
        var inState = state is null ? "" : $"AND State = {(int)state}";
        return database.Read(connection => connection.Query(
            row => (row.GetInt64(0), row.GetString(1)),
            $"SELECT Position, Id FROM Job WHERE {owned} {inState} AND Position > $1 ORDER BY Position LIMIT $2",
            after, count, tenant));
    }

    public Task<List<(long Position, string Job)>> Recent(string tenant, JobState? state, string[] words, long before, long count)
    {
        var inState = state is null ? "" : $"AND State = {(int)state}";
        var matching = string.Concat(words.Select((_, i) => $" AND replace(Words, ${i + 4}, '') <> Words"));
        return database.Read(connection => connection.Query(
            row => (row.GetInt64(0), row.GetString(1)),
            $"SELECT Position, Id FROM Job WHERE Tenant = $1 {inState} AND Position < $2{matching} ORDER BY Position DESC LIMIT $3",
            [tenant, before, count, .. words.Select(Searchable)]));
    }

    public async Task<List<(string Job, bool IsRunning)>> Due(string tenant, long quota)
    {
        var due = await database.Read(connection => connection.Query(
            row => (Job: row.GetString(0), IsRunning: row.GetInt32(1) == Running, Position: row.GetInt64(2)),
            $"""
            SELECT Id, State, Position FROM Job WHERE Tenant = $1 AND State = {Running} UNION ALL
            SELECT * FROM (SELECT Id, State, Position FROM Job WHERE Tenant = $1 AND State = {Queued} ORDER BY Position LIMIT $2) AS Oldest
            """,
            tenant, quota));
        return [.. due.OrderBy(job => (!job.IsRunning, job.Position))
            .Where((job, place) => job.IsRunning || place < quota)
            .Select(job => (job.Job, job.IsRunning))];
    }

    public Task<bool> IsOperatorsOrDue(string job) => database.Read(async connection => await connection.Number(
        $"SELECT count(*) FROM Job WHERE Id = $1 AND (Tenant = $2 OR State IN ({Queued}, {Running}))", job, Tenant.Operator) == 1);

    /// <summary>The first few jobs, of any tenant, whose ids start so.</summary>
    public Task<List<string>> Find(string start) => database.Read(connection =>
        connection.Query(row => row.GetString(0), "SELECT Id FROM Job WHERE Id >= $1 AND Id < $1 || '~' ORDER BY Id LIMIT 10", start));

    /// <summary>The evaluations left in the budgets of a tenant's unfinished jobs. Whole numbers could overflow.</summary>
    private static async Task<double> Promised(DbConnection connection, string tenant) => (await connection.Query(
        row => row.GetDouble(0),
        $"""
        SELECT coalesce(sum(CAST(Budget - Evaluations AS DOUBLE PRECISION)), 0) FROM Job
        WHERE Tenant = $1 AND State IN ({Queued}, {Running}, {Paused})
        """,
        tenant))[0];

    private static Task<int> Put(DbConnection connection, JobEntry job, long bytes) => connection.Execute(
        """
        INSERT INTO Job (Id, Tenant, Revision, State, Evaluations, Budget, Bytes, Words) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
        ON CONFLICT (Id) DO UPDATE SET Revision = $3, State = $4, Evaluations = $5, Budget = $6, Bytes = $7 WHERE Job.Revision <= $3
        """,
        job.Status.Id, job.Tenant, job.Status.Revision, (int)job.Status.State,
        job.Status.Findings.Evaluations, job.Status.Budget.Evaluations, bytes,
        Searchable($"{job.Status.Name} {job.Status.Algorithm} {job.Status.Id}"));

    /// <summary>The two databases differ on case, and PostgreSQL takes no NUL and no half of a character.</summary>
    private static string Searchable(string text) => string.Concat(text.ToLowerInvariant().Replace('\0', ' ').EnumerateRunes());
}
