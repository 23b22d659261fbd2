using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Everything about a search but its objective and seed.</summary>
/// <param name="Starts">Known points to try first, in the variables' own values.</param>
internal sealed record SearchPlan(
    SearchSpace Space, Sense Sense, AlgorithmChoice Algorithm, StopRules Stop, IReadOnlyList<double[]> Starts)
{
    /// <summary>
    /// How many points to keep asked ahead of their scores, for evaluation side by side. Scores are told in the order of asking,
    /// so the search depends on this number and never on who answers when.
    /// </summary>
    public int Lookahead { get; init; }

    public SearchState Begin(ulong seed) =>
        new(Algorithm.Create(Space.Box(), [.. Starts.Select(Space.Encode)], Seeds.Derive(seed, 0)), Space.Dimensions);

    /// <summary>The seed of an objective's noise, unrelated to the optimiser's draws.</summary>
    public static ulong NoiseSeed(ulong seed) => Seeds.Derive(seed, 1);
}
