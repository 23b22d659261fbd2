using System.Data.Common;
using Microsoft.Data.Sqlite;
using Orleans.Storage;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Silo.Sqlite;

/// <summary>The database file of a store: its connections, the turn to write, and its faults in plain words.</summary>
internal sealed class SqliteDatabase(string folder) : DbDataSource
{
    private const int SecondsToWaitForALock = 60;

    // Writers that queue here are served far sooner than ones that poll SQLite's own lock.
    private readonly SemaphoreSlim _turnToWrite = new(1);

    public string Folder => folder;

    public override string ConnectionString { get; } =
        new SqliteConnectionStringBuilder { DataSource = FileIn(folder), DefaultTimeout = SecondsToWaitForALock }.ToString();

    public static string FileIn(string folder) => Path.GetFullPath(Path.Combine(folder, "swarm.db"));

    /// <summary>Runs something that uses the store, and explains it if the store fails.</summary>
    public async Task<T> Use<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (Explain(fault) is { } explanation)
        {
            throw new JobException($"the store '{folder}' {explanation}");
        }
    }

    public Task Use(Func<Task> work) => Use(async () =>
    {
        await work();
        return true;
    });

    public async Task Write(Func<Task> work)
    {
        await _turnToWrite.WaitAsync();
        try
        {
            await Use(work);
        }
        finally
        {
            _turnToWrite.Release();
        }
    }

    protected override DbConnection CreateDbConnection()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState == System.Data.ConnectionState.Open)
            {
                // What is committed survives a power cut, and the log shrinks again after a large write.
                connection.Execute("PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");
            }
        };
        return connection;
    }

    protected override void Dispose(bool disposing)
    {
        // Closing the last connection folds the log into the file, which can then be copied by itself.
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        _turnToWrite.Dispose();
        base.Dispose(disposing);
    }

    private static string? Explain(Exception? fault) => fault switch
    {
        null or JobException => null,
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } => "cannot be written: the disk is full. Free some space",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_IOERR } =>
            "cannot be read or written: the disk is full or failing. Free some space, or check the disk",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED } =>
            $"has been locked by another program for {SecondsToWaitForALock} s. Close that program",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_PERM } =>
            "cannot be opened for writing. Check its permissions, or choose another with --store",
        SqliteException other => $"is damaged ({other.Message.TrimEnd('.')}). Restore it from a copy, or choose another with --store",
        InconsistentStateException => "was changed by another process while this one ran the job",
        IOException or UnauthorizedAccessException => $"cannot be used: {fault.Message.TrimEnd('.')}",
        _ => Explain(fault.InnerException),
    };
}
