namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// The method that proposed a point: a member of a portfolio, or a side of a master-slave search. Results show the
/// names, and checkpoints store the numbers.
/// </summary>
public enum ProposerKind
{
    None = 0,
    Start = 1,
    Sample = 2,
    Cmaes = 3,
    De = 4,
    Multistart = 5,
    Annealing = 6,
    Polish = 7,
    Crossover = 8,
    Mutation = 9,
    Neighbours = 10,
    Surrogate = 11,
    Master = 12,
    Slaves = 13,
    Scales = 14,
    LeastSquares = 15,
    Extremes = 16,
    Enumeration = 17,
}

/// <summary>Spells a <see cref="ProposerKind"/> as results show it.</summary>
public static class ProposerKindExtensions
{
    public static string DisplayName(this ProposerKind proposer) =>
        proposer == ProposerKind.LeastSquares ? "least-squares" : proposer.ToString().ToLowerInvariant();
}
