using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>A job's open points, as its search sees them. Each call names all that it wants, so the queue has nothing to save.</summary>
[Alias("queue-grain")]
internal interface IQueueGrain : ILeaseGrain
{
    /// <summary>Offers to workers those of the points that have no stored answer, and waits this long at most for any news.</summary>
    [Alias("collect")]
    Task<Collected> Collect(Offer[] wanted, TimeSpan patience, CancellationToken cancel);

    /// <summary>Leases nothing until the next collection. Answers are still taken.</summary>
    [Alias("rest")]
    Task Rest();
}

/// <param name="Key">The same for two points only if one answer serves both.</param>
/// <param name="Number">How many evaluations come before it.</param>
/// <param name="Attempts">How often it may fail.</param>
[GenerateSerializer, Immutable, Alias("offer")]
internal sealed record Offer(
    [property: Id(0)] UInt128 Key,
    [property: Id(1)] long Number,
    [property: Id(2)] VariableValue[] Variables,
    [property: Id(3)] int Attempts);

/// <param name="Answers">Those that are stored.</param>
/// <param name="IsUnattended">Whether no worker has called of late.</param>
[GenerateSerializer, Immutable, Alias("collected")]
internal sealed record Collected([property: Id(0)] Dictionary<UInt128, Answer> Answers, [property: Id(1)] bool IsUnattended);
