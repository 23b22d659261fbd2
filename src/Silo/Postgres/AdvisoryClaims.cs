using System.Data;
using System.Data.Common;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Postgres;

/// <summary>
/// A claim is an advisory lock on one connection, which the database drops when its process dies. If the connection alone is
/// lost, a second run may begin, and its first write ends the first.
/// </summary>
/// <param name="shared">The silos of a cluster share their claims, or a frozen one would keep its jobs from the others.</param>
internal sealed class AdvisoryClaims(Database database, bool shared) : IJobClaims, IAsyncDisposable
{
    private const string Key = "hashtextextended($1, 0)";

    private readonly string _mode = shared ? "_shared" : "";
    private readonly SemaphoreSlim _turn = new(1);
    private DbConnection? _connection;

    public async Task<IAsyncDisposable?> TryClaim(string job) => await Ask("pg_try_advisory_lock", job) ? new Claim(this, job) : null;

    public Task<bool> IsClaimed(string job) => database.Read(async connection => await connection.Number(
        $"""
        SELECT count(*) FROM pg_locks JOIN pg_database ON pg_database.oid = database AND datname = current_database()
        WHERE locktype = 'advisory' AND (classid::bigint << 32) | objid::bigint = {Key}
        """,
        job) > 0);

    public ValueTask DisposeAsync() => _connection?.DisposeAsync() ?? ValueTask.CompletedTask;

    private async Task<bool> Ask(string function, string job)
    {
        await _turn.WaitAsync();
        try
        {
            return await database.Use(
                async () =>
                {
                    if (_connection?.State != ConnectionState.Open)
                    {
                        await DisposeAsync();
                        _connection = await database.Source.OpenConnectionAsync();
                    }

                    return await _connection.Number($"SELECT {function}{_mode}({Key})::int", job) == 1;
                },
                writes: false);
        }
        finally
        {
            _turn.Release();
        }
    }

    private sealed class Claim(AdvisoryClaims claims, string job) : IAsyncDisposable
    {
        private readonly DbConnection? _holder = claims._connection;

        public async ValueTask DisposeAsync()
        {
            try
            {
                if (_holder?.State == ConnectionState.Open)
                {
                    await claims.Ask("pg_advisory_unlock", job);
                }
            }
            catch (JobException)
            {
                // The lock has gone with the connection.
            }
        }
    }
}
