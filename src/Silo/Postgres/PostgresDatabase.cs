using System.Data.Common;
using Npgsql;
using Polly;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Postgres;

/// <summary>A store in a PostgreSQL database of its own, which also holds the cluster's membership.</summary>
public sealed class PostgresDatabase : SqlDatabase
{
    /// <summary>
    /// The key of the advisory lock for migrations: "SWRM" as a number, and 0. Job locks have a single key, so they
    /// cannot collide with it.
    /// </summary>
    private const string MigrationLock = "1398231629, 0";

    /// <summary>The server has rolled back a transaction in which this process stalled.</summary>
    private const string IdleInTransaction = "25P03";

    private static readonly SchemaMigrations Migrations = new("postgres");

    /// <summary>Enough retries for a dropped connection or a deadlock. The callers handle longer outages.</summary>
    private const int MaxRetries = 4;

    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromMilliseconds(50);

    /// <summary>How long the database keeps the job locks of a process that has fallen silent.</summary>
    private static readonly TimeSpan LockIdleTimeout = TimeSpan.FromSeconds(20);

    private readonly ResiliencePipeline _retry;
    private readonly PrimaryFirstDataSource _source;
    private readonly int _maxConnections;

    /// <param name="connection">A postgres:// URL, or a connection string of libpq or Npgsql.</param>
    /// <param name="clock">Times the delays between retries. The default is the system clock.</param>
    public PostgresDatabase(string connection, TimeProvider? clock = null)
    {
        _retry = RetryPolicy.Create(MaxRetries, FirstRetryDelay, IsTransient, clock ?? TimeProvider.System);
        var settings = ConnectionStringParser.Parse(connection);
        var hosts = settings.Host!.Contains(',') ? settings.Host : $"{settings.Host}:{settings.Port}";
        DisplayName = $"the database '{settings.Database ?? settings.Username}' at {hosts}";
        _maxConnections = settings.MaxPoolSize;
        _source = new PrimaryFirstDataSource(settings);
    }

    internal static int SchemaVersion => Migrations.LatestVersion;

    public override string DisplayName { get; }

    public override string Invariant => "Npgsql";

    public override DbDataSource Source => _source;

    public override IJobLocks CreateJobLocks(bool inCluster, TimeProvider clock) =>
        new AdvisoryJobLocks(this, shared: inCluster, LockIdleTimeout, clock);

    public override async Task Migrate()
    {
        await ThrowIfBehindTransactionPooler();
        await ApplyMigrations();
    }

    public override void DiscardConnections() => _source.Clear();

    internal async Task ThrowIfBehindTransactionPooler()
    {
        // The check takes two connections. So does a job, so a smaller pool never holds a lock.
        if (_maxConnections > 1 && await Run(() => TransactionPoolerDetector.IsInUse(_source.Current), isWrite: false))
        {
            throw new JobException(
                JobErrorKind.WrongState,
                $"{DisplayName} is behind a pooler in transaction mode, but swarm holds session locks on its running "
                    + "jobs. Set pool_mode = session, or connect to PostgreSQL directly"
            );
        }
    }

    internal Task<long> ApplyMigrations() =>
        Write(async connection =>
        {
            // Processes that start together take turns here, and all but the first find the work done.
            await connection.Execute($"SELECT pg_advisory_xact_lock({MigrationLock})");
            await connection.Execute("CREATE TABLE IF NOT EXISTS SwarmSchema AS SELECT 0 AS Version");
            var version = await connection.ReadInt64("SELECT Version FROM SwarmSchema") ?? 0;
            if (Migrations.ArePending(version, this))
            {
                // A command, too, must not change the schema under silos that could then not be restarted.
                ReleaseMixCheck.ThrowIfUnsafe(
                    await ReleaseMixCheck.ListRunningSilos(connection),
                    isOnlyGateway: false,
                    this
                );
                await Migrations.ApplyAfter(version, connection);
                await connection.Execute("UPDATE SwarmSchema SET Version = $1", Migrations.LatestVersion);
            }

            return version;
        });

    protected override Task<T> RunWithPolicy<T>(Func<Task<T>> work, bool isWrite) =>
        _retry.Run(async () =>
        {
            try
            {
                return await work();
            }
            catch (Exception exception) when (IsReadOnly(exception))
            {
                // After a fail-over the pool still leads to the demoted primary, and a new connection to its successor.
                DiscardConnections();
                throw;
            }
        });

    protected override string? ExplainError(Exception exception) =>
        FindDriverException(exception) switch
        {
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } =>
                "cannot be written: its disk is full. Free some space",
            PostgresException { SqlState: PostgresErrorCodes.DuplicateTable } taken =>
                $"is in use for something else ({taken.MessageText}). Give swarm a database of its own",
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } =>
                "is read-only, as a standby is. Connect to the primary, or list all hosts in the URL",
            PostgresException error => $"answers: {error.MessageText}",
            { } failure => $"cannot be reached: {failure.GetBaseException().Message.TrimEnd('.')}",
            null => exception is System.Net.Sockets.SocketException ? $"cannot be reached: {exception.Message}" : null,
        };

    private static bool IsTransient(Exception exception) =>
        IsReadOnly(exception)
        || FindDriverException(exception)
            is { IsTransient: true }
                or { SqlState: IdleInTransaction or PostgresErrorCodes.IdleSessionTimeout };

    private static bool IsReadOnly(Exception exception) =>
        FindDriverException(exception) is { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction };

    private static NpgsqlException? FindDriverException(Exception? exception) =>
        exception switch
        {
            null => null,
            NpgsqlException found => found,
            _ => FindDriverException(exception.InnerException),
        };
}
