using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>A point that the search wants a worker to evaluate.</summary>
/// <param name="Key">Equal for two points only if one answer is valid for both.</param>
/// <param name="Number">How many evaluations come before this one.</param>
/// <param name="Variables">Null if the point is left out, because the queue should have it already.</param>
/// <param name="MaxAttempts">How many attempts may fail before the point counts as failed.</param>
[GenerateSerializer, Immutable, Alias("offer")]
internal sealed record RemoteEvaluationRequest(
    [property: Id(0)] UInt128 Key,
    [property: Id(1)] long Number,
    [property: Id(2)] VariableValue[]? Variables,
    [property: Id(3)] int MaxAttempts
);
