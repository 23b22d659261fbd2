using System.Data.Common;
using System.Text.RegularExpressions;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Silo.Stores;

/// <summary>
/// Keeps tenants in a SQL table. They are rows instead of grain state so that a command can change one with no cluster
/// running, and so that a revoked key fails on the very next request.
/// </summary>
public sealed partial class SqlTenantStore(SqlDatabase database) : ITenantStore
{
    private const int KeyHashColumn = 10;

    private const string SelectTenants = """
        SELECT Name, MostRunning, MostQueued, MostEvaluations, MostBytes, MostRequests,
          Running, Queued, Evaluations, Bytes, KeyHash, KeepDays
        FROM Tenant
        """;

    public static async Task<Tenant> GetByName(DbConnection connection, string name) =>
        (await connection.Query(ReadRow, $"{SelectTenants} WHERE Name = $1", name)).SingleOrDefault()
        ?? throw TenantNotFound(name);

    public Task<Tenant> GetByName(string name) => database.Read(connection => GetByName(connection, name));

    public Task<Tenant?> FindByKeyHash(string keyHash) =>
        database.Read(async connection =>
            (await connection.Query(ReadRow, $"{SelectTenants} WHERE KeyHash = $1", keyHash)).SingleOrDefault()
        );

    public Task<List<Tenant>> ListWithActiveJobs() =>
        database.Read(connection => connection.Query(ReadRow, $"{SelectTenants} WHERE Running + Queued > 0"));

    public Task<List<Tenant>> ListAllWithOperator() =>
        database.Read(connection =>
            connection.Query(ReadRow, $"{SelectTenants} WHERE Name <> $1 OR Bytes > 0 ORDER BY Name", Tenant.Operator)
        );

    public Task<List<(Tenant Tenant, bool HasKey)>> ListAll() =>
        database.Read(connection =>
            connection.Query(
                row => (ReadRow(row), !row.IsDBNull(KeyHashColumn)),
                $"{SelectTenants} WHERE Name <> $1 ORDER BY Name",
                Tenant.Operator
            )
        );

    /// <summary>Adds a tenant and returns its API key.</summary>
    public async Task<string> Add(string name, TenantQuotas quotas)
    {
        var key = ApiKey.Generate();
        if (!await database.Write(connection => Insert(connection, ValidateName(name), key, quotas)))
        {
            throw new JobException(
                JobErrorKind.AlreadyExists,
                $"there is a tenant '{name}' already; to give it a new key, rotate it"
            );
        }

        return key;
    }

    /// <summary>
    /// Adds a tenant if the store has none, and returns its API key; otherwise returns null. If several processes try
    /// at once, only one gets a key.
    /// </summary>
    public Task<string?> AddIfNoneExists(string name)
    {
        var key = ApiKey.Generate();
        return database.Write(async connection =>
        {
            var otherTenants = await connection.ReadInt64(
                "SELECT count(*) FROM Tenant WHERE Name NOT IN ($1, $2)",
                Tenant.Operator,
                name
            );
            var isAdded = otherTenants == 0 && await Insert(connection, ValidateName(name), key, TenantQuotas.Default);
            return isAdded ? key : null;
        });
    }

    /// <summary>Replaces the tenant's API key. Null revokes it.</summary>
    public Task SetKey(string name, string? key) =>
        Update(name, "KeyHash = $2", [key is null ? null : ApiKey.Hash(key)]);

    public Task SetQuotas(string name, TenantQuotas quotas) =>
        Update(
            name,
            "MostRunning = $2, MostQueued = $3, MostEvaluations = $4, MostBytes = $5, MostRequests = $6, KeepDays = $7",
            quotas.Running,
            quotas.Queued,
            quotas.Evaluations,
            quotas.Bytes,
            quotas.Requests,
            quotas.KeepDays
        );

    private static Tenant ReadRow(DbDataReader row) =>
        new(
            row.GetString(0),
            new TenantQuotas(
                row.GetInt64(1),
                row.GetInt64(2),
                row.ReadInt64(3),
                row.GetInt64(4),
                row.GetInt64(5),
                row.ReadInt64(11)
            ),
            new TenantUsage(row.GetInt64(6), row.GetInt64(7), row.GetInt64(8), row.GetInt64(9))
        );

    /// <summary>
    /// Inserts a tenant unless the name is taken, and returns whether the tenant has this key. That is also true if an
    /// earlier attempt succeeded but its reply was lost.
    /// </summary>
    private static async Task<bool> Insert(DbConnection connection, string name, string key, TenantQuotas quotas)
    {
        await connection.Execute(
            """
            INSERT INTO Tenant
              (Name, KeyHash, MostRunning, MostQueued, MostEvaluations, MostBytes, MostRequests, KeepDays)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING
            """,
            name,
            ApiKey.Hash(key),
            quotas.Running,
            quotas.Queued,
            quotas.Evaluations,
            quotas.Bytes,
            quotas.Requests,
            quotas.KeepDays
        );
        return await connection.ReadInt64("SELECT count(*) FROM Tenant WHERE KeyHash = $1", ApiKey.Hash(key)) == 1;
    }

    private static string ValidateName(string name) =>
        NamePattern().IsMatch(name)
            ? name
            : throw new JobException(
                JobErrorKind.Invalid,
                "a tenant's name has up to the limit of 63 letters, digits and the signs . _ -, "
                    + "and starts with a letter or digit"
            );

    private static JobException TenantNotFound(string name) =>
        new(JobErrorKind.NotFound, $"there is no tenant '{name}'");

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,62}\z")]
    private static partial Regex NamePattern();

    private async Task Update(string name, string changes, params object?[] values)
    {
        var sql = $"UPDATE Tenant SET {changes} WHERE Name = $1";
        if (await database.Write(connection => connection.Execute(sql, [ValidateName(name), .. values])) == 0)
        {
            throw TenantNotFound(name);
        }
    }
}
