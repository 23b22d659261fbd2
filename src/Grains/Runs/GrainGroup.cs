using Orleans.Runtime.Placement;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;

namespace SwarmOrleans.Grains.Runs;

/// <summary>Creates a <see cref="GrainGroup{TGrain}"/> for a job's islands, slaves, players or agents.</summary>
internal sealed class GrainGroup(IGrainFactory grains, ISiloStatusOracle silos, JobAssignment job)
{
    /// <summary>
    /// How long a grain of a group stays active without calls. It may have to wait long for the slowest grain of its
    /// job, and should be collected only if the job's silo is lost for good.
    /// </summary>
    public static readonly TimeSpan KeepAliveTime = TimeSpan.FromHours(1);

    public GrainGroup<T> Create<T>(string kind, int count)
        where T : IGrainWithStringKey =>
        new(
            [.. Enumerable.Range(1, count).Select(number => grains.GetGrain<T>($"{job.Committed.Id}/{kind}/{number}"))],
            silos
        );
}

/// <summary>A job's islands, slaves, players or agents, with methods to call all of these grains in parallel.</summary>
internal sealed class GrainGroup<TGrain>(TGrain[] grains, ISiloStatusOracle silos)
{
    /// <summary>How many calls that use the store are made at once.</summary>
    private const int MaxConcurrentCalls = 64;

    public int Count => grains.Length;

    public TGrain this[int index] => grains[index];

    /// <summary>Calls all grains at once, and waits for all even if one fails.</summary>
    public Task<T[]> CallAll<T>(Func<TGrain, int, Task<T>> call) => Task.WhenAll(grains.Select(call));

    public Task CallInBatches(Func<TGrain, int, Task> call) =>
        RunInBatches(
            async (grain, i) =>
            {
                await call(grain, i);
                return true;
            }
        );

    /// <summary>
    /// Makes the first call to each grain, which places the grains round-robin on the silos of this release, starting
    /// with this one. A grain that is already active on such a silo stays where it is.
    /// </summary>
    public Task<T[]> PlaceAndCall<T>(Func<TGrain, int, Task<T>> call)
    {
        SiloAddress[] hosts =
        [
            .. silos.GetActiveSilos(ClusterProtocol.Current).OrderBy(silo => !silo.Equals(silos.SiloAddress)),
        ];
        return RunInBatches(
            async (grain, i) =>
            {
                // The hint affects only this call, because an async method's changes to the context do not flow back to
                // its caller.
                var host = hosts is [] ? silos.SiloAddress : hosts[i % hosts.Length];
                RequestContext.Set(IPlacementDirector.PlacementHintKey, host);
                return await call(grain, i);
            }
        );
    }

    private async Task<T[]> RunInBatches<T>(Func<TGrain, int, Task<T>> call)
    {
        List<T> results = [];
        foreach (var batch in grains.Index().Chunk(MaxConcurrentCalls))
        {
            results.AddRange(await Task.WhenAll(batch.Select(entry => call(entry.Item, entry.Index))));
        }

        return [.. results];
    }
}
