using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Silo.Stores;

/// <summary>
/// Keeps the hash of the operator's key in a table of its own, so that it can never pass for a tenant's.
/// </summary>
public sealed class SqlOperatorKeyStore(SqlDatabase database) : IOperatorKeyStore
{
    public Task<bool> HasHash(string keyHash) =>
        database.Read(async connection =>
            await connection.ReadInt64("SELECT count(*) FROM OperatorKey WHERE KeyHash = $1", keyHash) == 1
        );

    /// <summary>Returns a new key, which replaces any earlier one.</summary>
    public async Task<string> Rotate()
    {
        var key = ApiKey.Generate();
        await database.Write(connection =>
            connection.Execute(
                "INSERT INTO OperatorKey VALUES (1, $1) ON CONFLICT (Id) DO UPDATE SET KeyHash = $1",
                ApiKey.Hash(key)
            )
        );
        return key;
    }

    public Task Revoke() => database.Write(connection => connection.Execute("DELETE FROM OperatorKey"));
}
