using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>The workers' answers that the search collects from the queue in one call.</summary>
/// <param name="Answers">The answers that have been stored, by the keys of their points.</param>
/// <param name="HasNoWorkers">Whether no worker has called recently.</param>
/// <param name="UnknownKeys">
/// The requests whose points the queue still lacks.
/// </param>
[GenerateSerializer, Immutable, Alias("collected")]
internal sealed record CollectedAnswers(
    [property: Id(0)] Dictionary<UInt128, WorkerAnswer> Answers,
    [property: Id(1)] bool HasNoWorkers,
    [property: Id(2)] HashSet<UInt128> UnknownKeys
);
