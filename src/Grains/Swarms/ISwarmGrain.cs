using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>
/// One population, driven by its job. Each call names the count of evaluations that the job believes the swarm to be at,
/// and the swarm refuses if it is elsewhere.
/// </summary>
[Alias("swarm-grain")]
internal interface ISwarmGrain : IGrainWithStringKey
{
    /// <summary>Returns to a checkpoint, dropping any later work. Checkpoint 0 is the beginning.</summary>
    [Alias("restore")]
    Task Restore(JobSpec spec, long seed, long checkpoint, long evaluations);

    /// <summary>Searches for about this long, in memory alone.</summary>
    [Alias("advance")]
    Task<Slice> Advance(long evaluations, TimeSpan duration);

    /// <summary>Stores the state as the given checkpoint, and keeps the one before it.</summary>
    /// <param name="outOfTime">Whether the job's time is up, which ends the search here.</param>
    [Alias("save")]
    Task<Checkpoint> Save(long evaluations, long checkpoint, bool outOfTime);

    /// <summary>Frees the population's memory.</summary>
    [Alias("release")]
    Task Release();
}

/// <summary>Where a slice of work left the swarm.</summary>
/// <param name="MustSave">Whether the search has ended, or the problem asks for a checkpoint here.</param>
[GenerateSerializer, Immutable, Alias("slice")]
internal sealed record Slice(
    [property: Id(0)] long Evaluations,
    [property: Id(1)] long Iterations,
    [property: Id(2)] double? Objective,
    [property: Id(3)] bool Feasible,
    [property: Id(4)] bool MustSave);

/// <param name="History">The rows since the last checkpoint.</param>
[GenerateSerializer, Immutable, Alias("checkpoint")]
internal sealed record Checkpoint([property: Id(0)] Findings Findings, [property: Id(1)] HistoryRow[] History);
