using SwarmOrleans.Engine.Problems;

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

    /// <summary>Proposes at least one candidate. The known starting points come first, in their order.</summary>
    Batch Ask();

    /// <summary>Takes the scores of the oldest batch that is out. A lane that was empty has the invalid score.</summary>
    void Tell(in Scores scores);

    /// <summary>The mean distance of the population from its centre.</summary>
    double Diversity();
}

/// <summary>What every optimiser starts from.</summary>
/// <param name="Starts">Known points of the box, no more than the population holds.</param>
internal sealed record Setup(Interval[] Box, IReadOnlyList<double[]> Starts, ulong Seed, int Particles);
