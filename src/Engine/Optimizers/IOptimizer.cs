using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Optimizers;

/// <summary>
/// An optimiser is plain, serialisable state that proposes points of a box and learns from their scores. It never calls
/// the objective, so a checkpoint is just the optimiser itself.
/// </summary>
internal interface IOptimizer
{
    /// <summary>How many passes over the population are complete.</summary>
    long Iterations { get; }

    /// <summary>Whether it can propose another batch before it hears of those that are out. It always can if none is.</summary>
    bool CanAsk { get; }

    /// <summary>Proposes at least one candidate.</summary>
    Batch Ask();

    /// <summary>Takes the scores of the oldest batch that is out. A lane that was empty has the invalid score.</summary>
    /// <param name="measures">The rows that the <see cref="Goals"/> describe.</param>
    void Tell(in Scores scores, Block measures);

    /// <summary>Has it propose this point before any more of its own, and learn from it: a known start, or a migrant.</summary>
    void Suggest(double[] point);

    /// <summary>The mean distance of the population from its centre.</summary>
    double Diversity();
}

/// <summary>What every optimiser starts from.</summary>
/// <param name="Horizon">The evaluations to plan for. It must go on sensibly if it is given more.</param>
/// <param name="Lookahead">How many points will be asked ahead of their scores, if it can propose them.</param>
[GenerateSerializer, Alias("setup")]
internal sealed record Setup(
    [property: Id(0)] Box Box,
    [property: Id(1)] Goals Goals,
    [property: Id(2)] ulong Seed,
    [property: Id(3)] int Particles,
    [property: Id(4)] long Horizon,
    [property: Id(5)] int Lookahead)
{
    /// <summary>The most coordinates that a population may grow to by restarts, and the most members.</summary>
    private const int GrownCoordinates = 1 << 16, GrownParticles = 640;

    /// <summary>The largest population that restarts lead to.</summary>
    public static int MostGrown(int particles, int dimensions) => Math.Max(particles, Math.Min(GrownParticles, GrownCoordinates / dimensions));

    /// <summary>For one part of an optimiser, with a random stream of its own.</summary>
    public Setup For(ulong part, int particles) => this with { Seed = Seeds.Derive(Seed, part), Particles = particles };
}
