using SwarmOrleans.Engine.Games;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Games;

/// <summary>
/// A game's agent grains, taking one step together. With an evaluator they go in lockstep: all name their next points, and all get
/// the answers at once. So the points have one order, whatever the workers do.
/// </summary>
/// <param name="turns">How many each has taken.</param>
internal sealed class Table(Fleet<IAgentGrain> agents, long[] turns, Workforce? workers)
{
    /// <summary>Of the step under way.</summary>
    private Move[]? _moves;

    /// <summary>How many points have been put to the workers.</summary>
    public long Offered { get; set; }

    public bool IsInStep => _moves is not null;

    /// <summary>Returns null if the agents still wait for workers, and is then to be called again with the same orders.</summary>
    public async Task<Reply[]?> Play(Order[] orders, TimeSpan? timeLeft, CancellationToken hurry, CancellationToken abandoned)
    {
        if (_moves is null)
        {
            await Hear(orders.Select(order => agents[order.Seat].Begin(turns[order.Seat], order, abandoned)), abandoned);
        }
        else
        {
            await workers!.Exchange(canGoOn: false, timeLeft, hurry);
            if (workers.Backlog.Covers(workers.Backlog.Count))
            {
                await Hear(orders.Zip(_moves, Feed), abandoned);
            }
        }

        if (Array.Exists(_moves!, move => move.Reply is null))
        {
            return null;
        }

        Array.ForEach(orders, order => turns[order.Seat]++);
        (var replies, _moves) = (Array.ConvertAll(_moves!, move => move.Reply!), null);
        return replies;
    }

    public Task Save(long total) => agents.Tell((agent, seat) => agent.Save(turns[seat], total));

    public Task Release() => Task.WhenAll(agents.Tell((agent, _) => agent.Release()), workers?.Rest() ?? Task.CompletedTask);

    private Task<Move> Feed(Order order, Move move) => move.Reply is null
        ? agents[order.Seat].Feed(turns[order.Seat], move.Number, Array.ConvertAll(move.Points, _ => workers!.Backlog.Take()))
        : Task.FromResult(move);

    private async Task Hear(IEnumerable<Task<Move>> calls, CancellationToken abandoned)
    {
        _moves = await Task.WhenAll(calls).WaitAsync(abandoned);
        foreach (var point in _moves.SelectMany(move => move.Points))
        {
            workers!.Backlog.Add(point, Offered++);
        }
    }
}
