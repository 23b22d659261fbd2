using System.Data.Common;
using Npgsql;

namespace SwarmOrleans.Silo.Postgres;

/// <summary>
/// Opens connections to PostgreSQL, and of several hosts first tries the one that last took writes. Npgsql always
/// begins with the first host, so if that had fallen silent, every connection would wait for it to time out.
/// </summary>
internal sealed class PrimaryFirstDataSource : DbDataSource
{
    private readonly string[] _hosts;

    /// <summary>One for each host, which lists that host first.</summary>
    private readonly NpgsqlDataSource[] _sources;

    private volatile int _primary;

    public PrimaryFirstDataSource(NpgsqlConnectionStringBuilder settings)
    {
        _hosts = settings.Host!.Split(',', StringSplitOptions.TrimEntries);
        _sources = [.. Enumerable.Range(0, _hosts.Length).Select(first => CreateSource(settings, first))];
    }

    public NpgsqlDataSource Current => _sources[_primary];

    public override string ConnectionString => Current.ConnectionString;

    /// <summary>Closes the pooled connections.</summary>
    public void Clear() => Array.ForEach(_sources, source => source.Clear());

    protected override DbConnection CreateDbConnection() => Current.CreateConnection();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Array.ForEach(_sources, source => source.Dispose());
        }

        base.Dispose(disposing);
    }

    protected override async ValueTask DisposeAsyncCore()
    {
        await Task.WhenAll(_sources.Select(source => source.DisposeAsync().AsTask()));
        await base.DisposeAsyncCore();
    }

    private static bool TakesWrites(NpgsqlConnection connection) =>
        connection.PostgresParameters.GetValueOrDefault("in_hot_standby") != "on"
        && connection.PostgresParameters.GetValueOrDefault("default_transaction_read_only") != "on";

    private NpgsqlDataSource CreateSource(NpgsqlConnectionStringBuilder settings, int first)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        builder.ConnectionStringBuilder.Host = string.Join(',', _hosts[first..].Concat(_hosts[..first]));
        return builder.UsePhysicalConnectionInitializer(Initialize, InitializeAsync).Build();
    }

    private void Initialize(NpgsqlConnection connection)
    {
        SessionSettings.Apply(connection);
        NoteIfPrimary(connection);
    }

    private async Task InitializeAsync(NpgsqlConnection connection)
    {
        await SessionSettings.ApplyAsync(connection);
        NoteIfPrimary(connection);
    }

    private void NoteIfPrimary(NpgsqlConnection connection)
    {
        var host = connection.Host;
        string?[] spellings = [host, $"{host}:{connection.Port}", $"[{host}]", $"[{host}]:{connection.Port}"];
        var index = Array.FindIndex(_hosts, spellings.Contains);
        if (index >= 0 && TakesWrites(connection))
        {
            _primary = index;
        }
    }
}
