using Orleans.Concurrency;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Tenants;

[GrainType("session"), StatelessWorker(1), Reentrant]
internal sealed class SessionGrain(ISessionDirectory sessions, TimeProvider clock) : Grain, ISessionGrain
{
    public Task Open(string tokenHash, string keyHash) => sessions.Add(tokenHash, keyHash, clock.GetUtcNow(), ISessionGrain.Term);

    public Task<string?> KeyHash(string tokenHash) => sessions.KeyHash(tokenHash, clock.GetUtcNow());

    public Task Close(string tokenHash) => sessions.Remove(tokenHash);
}

internal interface ISessionDirectory
{
    /// <summary>Also drops the sessions that are over, and the key's oldest if it has too many.</summary>
    Task Add(string tokenHash, string keyHash, DateTimeOffset now, TimeSpan term);

    Task<string?> KeyHash(string tokenHash, DateTimeOffset now);

    Task Remove(string tokenHash);
}
