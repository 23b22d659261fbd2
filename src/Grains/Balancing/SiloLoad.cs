using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Balancing;

/// <summary>What one silo is running, and what room it has.</summary>
/// <param name="SpareBytes">The memory that further jobs can surely reserve, whichever tenants they belong to.</param>
/// <param name="Jobs">The jobs that compute on the silo. A job with an evaluator mostly waits, and is left out.</param>
[GenerateSerializer, Immutable, Alias("silo-load")]
internal sealed record SiloLoad(
    [property: Id(0)] SiloAddress Silo,
    [property: Id(1)] int Threads,
    [property: Id(2)] long SpareBytes,
    [property: Id(3)] RunningJob[] Jobs
)
{
    /// <summary>See <see cref="ClusterProtocol"/>.</summary>
    [Id(4)]
    public int Protocol { get; init; }

    /// <summary>The number of all jobs that run on the silo, with or without an evaluator.</summary>
    [Id(5)]
    public int AllJobs { get; init; }

    /// <summary>The memory that those jobs have reserved.</summary>
    [Id(6)]
    public long ReservedBytes { get; init; }

    /// <summary>The most memory that jobs may reserve.</summary>
    [Id(7)]
    public long MaxBytes { get; init; }
}

/// <summary>
/// A job that runs on a silo, with the memory that it has reserved and the time for which it has run there.
/// </summary>
[GenerateSerializer, Immutable, Alias("running-job")]
internal sealed record RunningJob(
    [property: Id(0)] string Id,
    [property: Id(1)] long Bytes,
    [property: Id(2)] TimeSpan Age
);
