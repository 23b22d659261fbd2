using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Islands;

/// <summary>
/// One island's search, driven by its job's swarm grain. Each call names the island's own count of evaluations as the caller
/// believes it to be, and the island refuses if it is elsewhere.
/// </summary>
[Alias("island-grain")]
internal interface IIslandGrain : IGrainWithStringKey
{
    /// <summary>Returns to where the job last committed, dropping any later work.</summary>
    /// <param name="island">Counted from 0.</param>
    [Alias("restore"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<IslandReport> Restore(Assignment job, int island);

    /// <summary>Takes in the migrants, and searches in memory until its count has reached <paramref name="until"/>, or it stops.</summary>
    [Alias("sail"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<IslandReport> Sail(long evaluations, long until, double[][] migrants, CancellationToken withdrawn);

    /// <summary>Carries out the final phase of its search, for a stop rule that the leader has applied.</summary>
    [Alias("finish"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<IslandReport> Finish(long evaluations, StopReason reason, long maxEvaluations, CancellationToken withdrawn);

    /// <param name="total">The count of the whole job, under which the checkpoint goes.</param>
    [Alias("save"), ResponseTimeout(ISwarmGrain.Patience)]
    Task Save(long evaluations, long total);

    [Alias("release")]
    Task Release();
}

/// <param name="Time">How long it computed for this report.</param>
[GenerateSerializer, Immutable, Alias("island-report")]
internal sealed record IslandReport(
    [property: Id(0)] Finds Found,
    [property: Id(1)] double[][] Emigrants,
    [property: Id(2)] double Diversity,
    [property: Id(3)] TimeSpan Time);
