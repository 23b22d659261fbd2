using System.Data.Common;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Silo.Stores;

/// <summary>The numbered scripts of one kind of database. A schema's version is the count of those applied.</summary>
internal sealed class Migrations(string kind)
{
    private readonly string[] _scripts =
    [
        .. typeof(Migrations).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith($"{kind}/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    public int Latest => _scripts.Length;

    public bool AreDue(long version, Database database) => version <= Latest
        ? version < Latest
        : throw new JobException(
            Fault.WrongState, $"{database.Title} has schema {version}, and this version of swarm reads up to {Latest}; upgrade swarm");

    public async Task ApplyAfter(long version, DbConnection connection)
    {
        foreach (var name in _scripts.Skip((int)version))
        {
            using var script = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(name)!);
            await connection.Execute(await script.ReadToEndAsync());
        }
    }
}
