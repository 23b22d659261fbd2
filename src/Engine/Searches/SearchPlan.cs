using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;
using SwarmOrleans.Engine.Teams;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Everything about a search but its objective and seed.</summary>
/// <param name="Senses">One for each objective.</param>
/// <param name="Starts">Known points to try first, in the variables' own values.</param>
internal sealed record SearchPlan(
    SearchSpace Space, Sense[] Senses, Goals Goals, AlgorithmChoice Algorithm, StopRules Stop, IReadOnlyList<double[]> Starts)
{
    public const int UsualFrontSize = 100;

    /// <summary>
    /// How many points to keep asked ahead of their scores, for evaluation side by side. Scores are told in the order of asking,
    /// so the search depends on this number and never on who answers when.
    /// </summary>
    public int Lookahead { get; init; }

    /// <summary>The evaluations that the optimiser plans for. More budget later leaves it as it is, so no earlier point changes.</summary>
    public long Horizon { get; init; } = Stop.Evaluations ?? StopRules.Default(Space.Dimensions).Evaluations!.Value;

    public int FrontSize { get; init; } = UsualFrontSize;

    /// <summary>Null unless a master leads the search, with slaves that compute just their parts.</summary>
    public IMakeup? Makeup { get; init; }

    public IRepairer? Repairer { get; init; }

    /// <summary>See <see cref="Setup.IsHasty"/>.</summary>
    public bool IsHasty { get; init; }

    public bool KeepsHistory { get; init; } = true;

    /// <summary>Of the first objective.</summary>
    public Sense Sense => Senses[0];

    public Shape Shape => new(Space.Dimensions, Goals, Lookahead);

    /// <summary>The most that a search's state holds. An archive gathers twice its size.</summary>
    public long StateBytes => (Makeup is null ? Algorithm.Algorithm : TeamAlgorithms.MasterSlave).StateBytes(Algorithm, Shape)
        + (Makeup?.Bytes(Algorithm.Scheme) ?? 0)
        + (Goals.Objectives == 1 ? 0 : Shape.Bytes(2L * FrontSize * (Algorithm.Plan()?.Count ?? 1)));

    /// <summary>The seed of an objective's noise, unrelated to the optimiser's draws.</summary>
    public static ulong NoiseSeed(ulong seed) => Seeds.Derive(seed, 1);

    public Setup SetupFor(ulong seed) =>
        new(Space.Box, Goals, Seeds.Derive(seed, 0), Particles: 0, Horizon, Lookahead) { IsHasty = IsHasty };

    public Archive? NewFront() => Goals.Objectives == 1 ? null : new Archive(FrontSize);

    public SearchState Begin(ulong seed)
    {
        var setup = SetupFor(seed);
        return Begin(Makeup is null ? Algorithm.Create(setup) : new Master(setup, Makeup.Cast(Algorithm, setup)));
    }

    public SearchState Begin(IOptimizer optimizer)
    {
        foreach (var start in Starts)
        {
            optimizer.Suggest(Space.Encode(start));
        }

        return new SearchState(optimizer, Space.Dimensions, NewFront());
    }
}
