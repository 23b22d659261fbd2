using Orleans.Storage;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// One named record of a grain. Unlike a persistent-state parameter it is read on demand and not kept, so a grain can
/// have large records that it seldom needs. A write fails if someone else has written since this one last looked.
/// </summary>
internal sealed class Stored<T>(IGrainStorage storage, GrainId grain, string name)
    where T : class
{
    private bool _seen;
    private string? _etag;

    public async Task<T?> Read()
    {
        var state = new GrainState<T>();
        await storage.ReadStateAsync(name, grain, state);
        (_seen, _etag) = (true, state.ETag);
        return state.RecordExists ? state.State : null;
    }

    public async Task Write(T value)
    {
        if (!_seen)
        {
            await Read();
        }

        var state = new GrainState<T>(value, _etag);
        await storage.WriteStateAsync(name, grain, state);
        _etag = state.ETag;
    }
}
