using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// The work that a master gives one slave for one phase. The result depends only on this and on the problem.
/// </summary>
/// <param name="Member">The index of the member of the master's population that it is to improve.</param>
/// <param name="Point">That member's point.</param>
/// <param name="Groups">The slave searches them in order, each from the point that the last one left.</param>
/// <param name="Algorithm">Null if the model has moves of its own.</param>
/// <param name="MaxCost">The most that it may spend, in evaluations of the whole problem.</param>
/// <param name="Progress">See <see cref="MasterPopulation.Progress"/>.</param>
[GenerateSerializer, Immutable, Alias("commission")]
public sealed record SlaveTask(
    [property: Id(0)] int Member,
    [property: Id(1)] double[] Point,
    [property: Id(2)] Scalarization Scalarization,
    [property: Id(3)] GroupTask[] Groups,
    [property: Id(4)] AlgorithmChoice? Algorithm,
    [property: Id(5)] double MaxCost,
    [property: Id(6)] double Progress,
    [property: Id(7)] ulong Seed
)
{
    /// <summary>Null unless the slave chooses the groups from its own share. The task then lists none.</summary>
    [Id(8)]
    public ShareInstructions? Instructions { get; init; }

    public static SlaveTask Create(
        MasterPopulation population,
        int member,
        GroupTask[] groups,
        AlgorithmChoice? algorithm,
        double maxCost,
        ulong seed
    ) =>
        new(
            member,
            population.Members[member].Point,
            population.Scalarizations[member],
            groups,
            algorithm,
            maxCost,
            population.Progress,
            seed
        );
}
