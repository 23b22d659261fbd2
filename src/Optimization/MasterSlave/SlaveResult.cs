namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>What a slave returns for a <see cref="SlaveTask"/>.</summary>
/// <param name="GroupResults">One for each group of the task.</param>
/// <param name="Cost">What it spent, in evaluations of the whole problem.</param>
/// <param name="InvalidCost">The part of that which gave NaN or infinity.</param>
[GenerateSerializer, Immutable, Alias("harvest")]
public sealed record SlaveResult(
    [property: Id(0)] double[] Point,
    [property: Id(1)] GroupResult[] GroupResults,
    [property: Id(2)] double Cost,
    [property: Id(3)] double InvalidCost = 0
)
{
    /// <summary>Null unless the slave has a share of its own. It then returns one total for all its groups.</summary>
    [Id(4)]
    public ShareReport? Report { get; init; }

    public double Gain => GroupResults.Sum(group => group.Gain);

    /// <summary>The evaluations that a phase with these results counts as.</summary>
    public static long TotalCost(SlaveResult[] results) => (long)Math.Ceiling(results.Sum(result => result.Cost));
}
