namespace SwarmOrleans.Contracts;

/// <summary>Gets references to the grains that gateways and commands call, each under the right key.</summary>
public static class GrainFactoryExtensions
{
    /// <summary>
    /// An Orleans client sends all calls for one key to one silo. Using many keys spreads the calls over the silos.
    /// </summary>
    private const int StatelessGrainKeys = 64;

    /// <summary>Gets a query grain on a random silo.</summary>
    public static IJobQueryGrain GetQueryGrain(this IGrainFactory grains) =>
        grains.GetGrain<IJobQueryGrain>(Random.Shared.Next(StatelessGrainKeys));

    public static IBrowserSessionGrain GetSessionGrain(this IGrainFactory grains) =>
        grains.GetGrain<IBrowserSessionGrain>(Random.Shared.Next(StatelessGrainKeys));

    public static IOperatorQueryGrain GetOperatorQueryGrain(this IGrainFactory grains) =>
        grains.GetGrain<IOperatorQueryGrain>(Random.Shared.Next(StatelessGrainKeys));

    public static IJobGrain GetJobGrain(this IGrainFactory grains, string id) => grains.GetGrain<IJobGrain>(id);

    /// <summary>
    /// Gets the grain of an existing job, and throws unless the job belongs to the tenant. Gateways reach existing jobs
    /// only through this method.
    /// </summary>
    public static async Task<IJobGrain> GetOwnedJobGrain(this IGrainFactory grains, string tenant, string id)
    {
        await grains.GetQueryGrain().GetRevision(tenant, id);
        return grains.GetJobGrain(id);
    }

    /// <summary>
    /// Gets the queue of points that a job's workers lease. The key includes the creation time, so a job that is
    /// deleted and created again with the same id gets a new queue.
    /// </summary>
    public static T GetQueueGrain<T>(this IGrainFactory grains, JobStatus job)
        where T : IPointLeaseGrain => grains.GetGrain<T>($"{job.Id}/queue/{job.Created.UtcTicks}");
}
