using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Silo.Sqlite;

/// <summary>
/// The jobs of a store in a folder. A claim is a lock on a file, which the system drops the moment its process dies, so
/// no lease has to run out before a killed job can resume.
/// </summary>
internal sealed class SqliteJobDirectory(SqliteDatabase database) : IJobDirectory
{
    private const int ClaimAttempts = 10;
    private static readonly TimeSpan ClaimPause = TimeSpan.FromMilliseconds(20);

    private readonly string _claims = Path.Combine(database.Folder, "claims");

    /// <summary>The ids of all jobs, oldest first.</summary>
    public Task<List<string>> List() => database.Use(async () =>
    {
        await using var connection = await database.OpenConnectionAsync();
        return connection.Query<string>("SELECT GrainKey FROM Record WHERE Name = $1 ORDER BY Id", JobRecord.Name);
    });

    public Task<IDisposable?> TryClaim(string job) => database.Use<IDisposable?>(async () =>
    {
        var path = Path.Combine(Directory.CreateDirectory(_claims).FullName, job);

        // Looking at a claim holds its file for an instant, so one refusal proves nothing.
        for (var attempt = 0; attempt < ClaimAttempts; attempt++)
        {
            try
            {
                return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(ClaimPause);
            }
        }

        return null;
    });

    public bool IsClaimed(string job)
    {
        var path = Path.Combine(_claims, job);
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (IOException)
        {
            return File.Exists(path);
        }
    }

    public void Retire(string job)
    {
        // Windows deletes no file that is open.
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(Path.Combine(_claims, job));
        }
    }

    public Task Erase(string job) => database.Write(async () =>
    {
        await using var connection = await database.OpenConnectionAsync();

        // '0' follows '/', so the range holds the keys that start with the id and a slash.
        connection.Execute("DELETE FROM Record WHERE GrainKey = $1 OR (GrainKey > $1 || '/' AND GrainKey < $1 || '0')", job);
        connection.Query<object>("PRAGMA incremental_vacuum");
        Retire(job);
    });
}
