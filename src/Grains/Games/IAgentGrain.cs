using SwarmOrleans.Engine.Games;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Games;

/// <summary>
/// One player of a game, led by its job's swarm grain. Each call names how many turns the leader believes it to have begun before, and
/// the agent refuses if it is elsewhere. A call that is repeated gets the same answer.
/// </summary>
[Alias("agent-grain")]
internal interface IAgentGrain : IGrainWithStringKey
{
    /// <summary>Returns to where the job last committed, and says how many turns it had taken then.</summary>
    [Alias("restore"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<long> Restore(Summons job, int seat);

    /// <summary>Carries out the order in memory, as far as it can without the evaluator.</summary>
    [Alias("begin"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<Move> Begin(long turns, Order order, CancellationToken withdrawn);

    /// <summary>Goes on with the evaluator's outputs for the points of its last move; null where that failed.</summary>
    [Alias("feed"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<Move> Feed(long turns, long move, double[]?[] outputs);

    /// <param name="total">The count of the whole job, under which the checkpoint goes.</param>
    [Alias("save"), ResponseTimeout(ISwarmGrain.Patience)]
    Task Save(long turns, long total);

    [Alias("release")]
    Task Release();
}

/// <summary>How far an agent has come with its turn: to its reply, or to points that the evaluator must answer.</summary>
/// <param name="Number">How many of the turn came before it.</param>
[GenerateSerializer, Immutable, Alias("move")]
internal sealed record Move([property: Id(0)] long Number, [property: Id(1)] Reply? Reply, [property: Id(2)] double[][] Points);
