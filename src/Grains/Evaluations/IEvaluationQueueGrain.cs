using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// The search's side of the queue of points for workers. Each call lists all the points that are still needed, so the
/// queue has no state to save.
/// </summary>
[Alias("queue-grain"), SameProtocol]
internal interface IEvaluationQueueGrain : IPointLeaseGrain
{
    /// <summary>
    /// Offers the points that have no stored answer to the workers, and waits up to the timeout for an answer or a
    /// change in whether there are workers.
    /// </summary>
    [Alias("collect")]
    Task<CollectedAnswers> Collect(
        RemoteEvaluationRequest[] requests,
        TimeSpan timeout,
        CancellationToken cancellationToken
    );

    /// <summary>
    /// Stops leasing points until the next call of <see cref="Collect"/>. Answers are still accepted.
    /// </summary>
    [Alias("rest")]
    Task SuspendLeasing();
}
