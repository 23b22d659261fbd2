using Orleans.Runtime.Placement;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Balancing;

/// <summary>Asks silos for their load.</summary>
internal sealed class SiloLoadReader(IGrainFactory grains, TimeProvider clock)
{
    /// <summary>A silo that takes longer to report is in trouble.</summary>
    private static readonly TimeSpan ReportTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Returns null if the silo does not answer, or is shutting down.</summary>
    public async Task<SiloLoad?> TryGetLoad(SiloAddress silo)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            var grain = grains.GetGrain<ISiloLoadGrain>(silo.ToParsableString());
            return await grain.GetLoad().WaitAsync(ReportTimeout, clock);
        }
        catch (Exception exception) when (exception.IsTransient())
        {
            return null;
        }
    }
}
