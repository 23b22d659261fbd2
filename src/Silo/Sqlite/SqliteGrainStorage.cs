using Orleans.Storage;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Silo.Sqlite;

/// <summary>The ADO.NET provider, with its writes taking turns and its faults explained.</summary>
internal sealed class SqliteGrainStorage(IGrainStorage provider, SqliteDatabase database) : IGrainStorage
{
    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        try
        {
            await database.Use(() => provider.ReadStateAsync(stateName, grainId, grainState));
        }
        catch (InvalidDataException fault)
        {
            throw new StoreDamagedException(
                $"the record '{stateName}' of {grainId.Key} in the store '{database.Folder}' {fault.Message}");
        }
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.Write(() => provider.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.Write(() => provider.ClearStateAsync(stateName, grainId, grainState));
}
