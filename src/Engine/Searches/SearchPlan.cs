using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Everything about a search but its objective and seed.</summary>
/// <param name="Starts">Known points to try first, in the variables' own values.</param>
internal sealed record SearchPlan(
    SearchSpace Space, Sense Sense, AlgorithmChoice Algorithm, StopRules Stop, IReadOnlyList<double[]> Starts)
{
    public SearchState Begin(ulong seed) =>
        new(Algorithm.Create(Space.Box(), [.. Starts.Select(Space.Encode)], Seeds.Derive(seed, 0)), Space.Dimensions);

    /// <summary>The seed of an objective's noise, unrelated to the optimiser's draws.</summary>
    public static ulong NoiseSeed(ulong seed) => Seeds.Derive(seed, 1);
}
