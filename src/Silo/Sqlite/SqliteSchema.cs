using System.Data.Common;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Silo.Sqlite;

/// <summary>Creates a store, or brings it up to date. The schema's version is the count of migrations applied.</summary>
internal static class SqliteSchema
{
    /// <summary>"SWRM", which marks the file as ours.</summary>
    private const long ApplicationId = 0x5357524D;

    private static readonly string[] Migrations =
    [
        .. typeof(SqliteSchema).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("sqlite/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    public static Task Migrate(SqliteDatabase database) => database.Write(async () =>
    {
        Directory.CreateDirectory(database.Folder);
        await using var connection = await database.OpenConnectionAsync();
        if (Version(connection, database) == Migrations.Length)
        {
            return;
        }

        // The first two only take effect on an empty file. Large pages speed up the saving of large swarms.
        connection.Execute("PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");

        // Processes that start together take turns here, and all but the first find the work done.
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var migration in Migrations.Skip(Version(connection, database)))
        {
            using var script = new StreamReader(typeof(SqliteSchema).Assembly.GetManifestResourceStream(migration)!);
            connection.Execute(await script.ReadToEndAsync());
        }

        connection.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Migrations.Length}");
        await transaction.CommitAsync();
    });

    private static int Version(DbConnection connection, SqliteDatabase database)
    {
        // One statement, so that it sees one moment of a store that another process is creating.
        var version = connection.Query<int>(
            """
            SELECT iif(application_id = $1 OR NOT EXISTS (SELECT 1 FROM sqlite_schema), user_version, -1)
            FROM pragma_application_id, pragma_user_version
            """,
            ApplicationId)[0];
        return version < 0 ? throw new JobException($"'{database.Folder}' holds a swarm.db of another program; choose another --store")
            : version > Migrations.Length ? throw new JobException($"the store '{database.Folder}' has schema {version}, "
                + $"and this version of swarm reads up to {Migrations.Length}; upgrade swarm")
            : version;
    }
}
