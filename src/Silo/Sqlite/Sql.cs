using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace SwarmOrleans.Silo.Sqlite;

/// <summary>Runs SQL whose values are bound as $1, $2 and so on.</summary>
internal static class Sql
{
    public static void Execute(this DbConnection connection, string sql, params object[] values)
    {
        using var command = Command(connection, sql, values);
        command.ExecuteNonQuery();
    }

    /// <summary>The first column of every row.</summary>
    public static List<T> Query<T>(this DbConnection connection, string sql, params object[] values)
    {
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        List<T> column = [];
        while (reader.Read())
        {
            column.Add(reader.GetFieldValue<T>(0));
        }

        return column;
    }

    private static DbCommand Command(DbConnection connection, string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i + 1}", value)).ToArray());
        return command;
    }
}
