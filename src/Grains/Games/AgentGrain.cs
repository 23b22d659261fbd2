using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Games;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Games;

namespace SwarmOrleans.Grains.Games;

[GrainType("agent")]
internal sealed class AgentGrain(
    IGrainStorage storage, IJobDirectory jobs, Serializer serializer, ProblemCache problems, Workload workload, ILogger<AgentGrain> logger)
    : Grain, IAgentGrain
{
    private Seat? _seat;
    private Turn? _turn;
    private Move? _move;

    private Checkpoints Checkpoints => new(storage, serializer, this.GetGrainId());

    public async Task<long> Restore(Summons job, int seat)
    {
        (_seat, _turn, _move) = (null, null, null);
        var problem = await job.Answer<GameProblem>(seat, problems, storage, jobs, logger);
        var agent = (await Checkpoints.Read<Agent>(job.Committed))() ?? new Agent();
        _seat = new Seat(job.Tenant, problem.Game, problem.Agents.Payoffs[seat], agent);
        DelayDeactivation(Fleet.LongestWait);
        return agent.Turns;
    }

    public async Task<Move> Begin(long turns, Order order, CancellationToken withdrawn)
    {
        if (_seat?.Agent.Turns == turns + 1 && _move is { Number: 0 } && IsAlike(_turn!.Order, order))
        {
            return _move;
        }

        var (tenant, game, payoff, agent) = At(turns);
        (var turn, _move) = (_turn = new Turn(game, order, agent), null);
        DelayDeactivation(Fleet.LongestWait);
        if (payoff.NeedsOutputs)
        {
            return _move = await workload.Chores.Run(tenant, () => Next(turn, payoff, number: 0), withdrawn);
        }

        // Between the slices of a long turn, others have theirs.
        while (turn.Reply is null)
        {
            await workload.Searches.Run(tenant, Work, withdrawn);
        }

        return _move = new Move(Number: 0, turn.Reply, Points: []);

        Reply? Work()
        {
            using var timer = new CancellationTokenSource(IRun.SliceLength);
            payoff.Work(turn, timer.Token);
            return turn.Reply;
        }
    }

    public async Task<Move> Feed(long turns, long move, double[]?[] outputs)
    {
        var (tenant, _, payoff, _) = At(turns + 1);
        DelayDeactivation(Fleet.LongestWait);
        return _move?.Number == move + 1 ? _move : _move = _move?.Number != move ? throw Astray() : await workload.Chores.Run(tenant, () =>
        {
            payoff.Answer(_turn!, outputs);
            return Next(_turn!, payoff, move + 1);
        });
    }

    public Task Save(long turns, long total) => _turn is { Reply: null } ? throw Astray() : Checkpoints.Write(total, At(turns).Agent);

    public Task Release()
    {
        (_seat, _turn, _move) = (null, null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Move Next(Turn turn, Payoff payoff, long number) =>
        turn.Next() ? new(number, Reply: null, payoff.PointsOf(turn)) : new(number, turn.Reply, Points: []);

    /// <summary>A leader that was taken for dead may have had another budget.</summary>
    private static bool IsAlike(Order one, Order other) =>
        (one.Seed, one.Allowance, one.Duty.GetType()) == (other.Seed, other.Allowance, other.Duty.GetType());

    private static JobException Astray() => new(Fault.Unavailable, "an agent is no longer where its job left it");

    private Seat At(long turns) => _seat?.Agent.Turns == turns ? _seat : throw Astray();

    private sealed record Seat(string Tenant, Game Game, Payoff Payoff, Agent Agent);
}
