using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Postgres;

/// <summary>
/// Locks jobs with PostgreSQL advisory locks, all on one connection. The database releases them when the process dies,
/// or when the connection's heartbeat stops, as it does if the host loses power. If only the connection is lost, the
/// locks are taken again on a new one. A second run of a job may start meanwhile, and its first write then ends the
/// earlier run.
/// </summary>
internal sealed class AdvisoryJobLocks : IJobLocks, IAsyncDisposable
{
    private const string LockKey = "hashtextextended($1, 0)";

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    /// <summary>A server that takes longer has probably vanished, and its successor must get the locks soon.</summary>
    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(3);

    private readonly SqlDatabase _database;
    private readonly TimeProvider _clock;
    private readonly string _functionSuffix;
    private readonly TimeSpan _idleTimeout;
    private readonly PeriodicTimer _heartbeatTimer;
    private readonly Task _heartbeats;

    /// <summary>Guards the connection and the two lists.</summary>
    private readonly SemaphoreSlim _connectionLock = new(1);

    /// <summary>The locks that callers have taken and not released.</summary>
    private readonly List<JobLock> _wanted = [];

    /// <summary>The locks that the current connection holds. Each heartbeat makes them the wanted ones.</summary>
    private readonly HashSet<JobLock> _held = [];

    private DbConnection? _connection;

    /// <param name="shared">
    /// Whether to take shared locks. The silos of a cluster do, because a frozen silo would otherwise keep the others
    /// from taking over its jobs.
    /// </param>
    /// <param name="idleTimeout">How long the database keeps the locks after the last heartbeat.</param>
    public AdvisoryJobLocks(SqlDatabase database, bool shared, TimeSpan idleTimeout, TimeProvider clock)
    {
        _database = database;
        _clock = clock;
        _functionSuffix = shared ? "_shared" : "";
        _idleTimeout = idleTimeout;
        _heartbeatTimer = new PeriodicTimer(HeartbeatInterval, clock);
        _heartbeats = Task.Run(SendHeartbeats);
    }

    public async Task<IAsyncDisposable?> TryLock(string job)
    {
        var jobLock = new JobLock(this, job);
        var isTaken = false;
        await RunExclusively(async () =>
        {
            isTaken = await TryTake(await Connect(), jobLock);
            if (isTaken)
            {
                _wanted.Add(jobLock);
            }
        });
        return isTaken ? jobLock : null;
    }

    public Task<bool> IsLocked(string job) => _database.Read(connection => IsLocked(connection, job));

    /// <summary>Whether any process holds a lock of this name.</summary>
    public static async Task<bool> IsLocked(DbConnection connection, string name) =>
        await connection.ReadInt64(
            $"""
            SELECT count(*) FROM pg_locks
            JOIN pg_database ON pg_database.oid = database AND datname = current_database()
            WHERE locktype = 'advisory' AND (classid::bigint << 32) | objid::bigint = {LockKey}
            """,
            name
        ) > 0;

    /// <summary>
    /// Lists those of the names whose lock is held by a process that has not missed two heartbeats. The times are all
    /// the server's. It hides those of another role's connections, and then the lock alone counts.
    /// </summary>
    public static Task<List<string>> ListWithRecentHeartbeat(DbConnection connection, string[] names) =>
        connection.Query(
            row => row.GetString(0),
            """
            SELECT name FROM unnest($1) AS name
            JOIN pg_locks ON (classid::bigint << 32) | objid::bigint = hashtextextended(name, 0)
            JOIN pg_stat_activity USING (pid)
            WHERE locktype = 'advisory' AND datname = current_database() AND (now() - state_change > $2) IS NOT TRUE
            """,
            names,
            2.5 * HeartbeatInterval
        );

    public async ValueTask DisposeAsync()
    {
        _heartbeatTimer.Dispose();
        // A silent database must not delay the exit. It drops the locks by itself.
        var disconnecting = RunUnlessUnavailable(Disconnect);
        await Task.WhenAll(_heartbeats, disconnecting)
            .WaitAsync(HeartbeatTimeout, _clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task SendHeartbeats()
    {
        while (await _heartbeatTimer.WaitForNextTickAsync())
        {
            await _connectionLock.WaitAsync();
            try
            {
                await SendHeartbeat();
            }
            catch (Exception exception) when (exception is DbException or SocketException or TimeoutException)
            {
                // The other connections lead to the same server. The next heartbeat is the retry.
                _database.DiscardConnections();
            }
            finally
            {
                _connectionLock.Release();
            }
        }
    }

    private static async Task<bool> IsReadOnly(DbConnection connection)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = "SELECT current_setting('transaction_read_only')::bool";
        command.CommandTimeout = (int)HeartbeatTimeout.TotalSeconds;
        return await command.ExecuteScalarAsync() is true;
    }

    private async Task SendHeartbeat()
    {
        if (_wanted is [])
        {
            await Disconnect();
            return;
        }

        var connection = await Connect();
        if (await IsReadOnly(connection))
        {
            // The server has been demoted. Orleans writes its membership through the same pool, without our retries.
            _database.DiscardConnections();
            await Disconnect();
            return;
        }

        foreach (var released in _held.Except(_wanted).ToArray())
        {
            await Release(released);
        }

        foreach (var lost in _wanted.Except(_held).ToArray())
        {
            await TryTake(connection, lost);
        }
    }

    private async Task<bool> TryTake(DbConnection connection, JobLock jobLock)
    {
        var statement = $"SELECT pg_try_advisory_lock{_functionSuffix}({LockKey})::int";
        return await connection.ReadInt64(statement, jobLock.Job) == 1 && _held.Add(jobLock);
    }

    private async Task Release(JobLock jobLock)
    {
        _wanted.Remove(jobLock);
        if (_held.Contains(jobLock) && _connection?.State == ConnectionState.Open)
        {
            await _connection.Execute($"SELECT pg_advisory_unlock{_functionSuffix}({LockKey})", jobLock.Job);
        }

        _held.Remove(jobLock);
    }

    private async Task<DbConnection> Connect()
    {
        if (_connection?.State == ConnectionState.Open)
        {
            return _connection;
        }

        await Disconnect();
        _connection = await _database.Source.OpenConnectionAsync();
        await _connection.Execute(
            "SELECT set_config('idle_session_timeout', $1, false)",
            $"{(long)_idleTimeout.TotalMilliseconds}ms"
        );
        return _connection;
    }

    /// <summary>Returns the connection to the pool, without its locks and its timeout.</summary>
    private async Task Disconnect()
    {
        await using var connection = _connection;
        _connection = null;
        _held.Clear();
        if (connection?.State == ConnectionState.Open)
        {
            await connection.Execute("SELECT pg_advisory_unlock_all(); RESET idle_session_timeout");
        }
    }

    private async Task RunExclusively(Func<Task> work)
    {
        await _connectionLock.WaitAsync();
        try
        {
            await _database.Run(work, isWrite: false);
        }
        finally
        {
            _connectionLock.Release();
        }
    }

    private async Task RunUnlessUnavailable(Func<Task> work)
    {
        try
        {
            await RunExclusively(work);
        }
        catch (JobException)
        {
            // The locks have gone with the connection. The next heartbeat takes those again that are still wanted.
        }
    }

    /// <summary>Releases the advisory lock on one job when it is disposed.</summary>
    private sealed class JobLock(AdvisoryJobLocks locks, string job) : IAsyncDisposable
    {
        public string Job => job;

        public async ValueTask DisposeAsync() => await locks.RunUnlessUnavailable(() => locks.Release(this));
    }
}
