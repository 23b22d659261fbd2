using Orleans.Storage;

namespace SwarmOrleans.Silo.Stores;

/// <summary>The ADO.NET provider, with the database's retries, turns to write and explanations.</summary>
internal sealed class GuardedStorage(IGrainStorage provider, Database database) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.Use(() => provider.ReadStateAsync(stateName, grainId, grainState), writes: false);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.Use(() => provider.WriteStateAsync(stateName, grainId, grainState), writes: true);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.Use(() => provider.ClearStateAsync(stateName, grainId, grainState), writes: true);
}
