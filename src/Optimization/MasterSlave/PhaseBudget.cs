using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Divides the budget among passes, slaves and the master. Costs count evaluations of the whole problem.
/// </summary>
internal static class PhaseBudget
{
    public const int MinTaskCost = 4 * VectorBlock.Lanes;

    /// <summary>The fewest evaluations of the master for each of the slaves'.</summary>
    public const double MinMasterShare = 1.0 / 32;

    private const double MaxTaskOperations = 2e9;

    /// <summary>Groups influence each other, so the budget allows for at least this many passes.</summary>
    private const int MinPasses = 8;

    /// <summary>
    /// The master's search gets at least the budget divided by this, which limits the number of iterations.
    /// </summary>
    private const double MaxIterations = 5_000;

    /// <param name="operations">The work of evaluating one whole point, or 0 if that is unknown.</param>
    public static double MaxTaskCost(long operations) =>
        Math.Max(MinTaskCost, MaxTaskOperations / Math.Max(1, operations));

    public static double CostOfPass(MasterPopulation population) =>
        (double)population.Setup.PlannedEvaluations / MinPasses / population.Members.Length;

    /// <summary>The master's share doubles after its own search has gained, and otherwise halves.</summary>
    public static double NextMasterShare(double share, MasterPopulation population) =>
        Math.Clamp(population.MasterHasGained ? 2 * share : share / 2, MinMasterShare, 1);

    public static long MasterEvaluations(double share, MasterPopulation population, SlaveResult[] results) =>
        (long)Math.Max(share * SlaveResult.TotalCost(results), population.Setup.PlannedEvaluations / MaxIterations);
}
