using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Simulations;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>
/// One agent of a simulation, led by its job's swarm grain. Each call names how often the leader believes it to have acted before, and
/// the agent refuses if that is not so. A call that is repeated gets the same answer.
/// </summary>
[Alias("actor-grain")]
internal interface IActorGrain : IGrainWithStringKey
{
    /// <summary>Returns to where the job last committed.</summary>
    /// <param name="agent">Its index among all.</param>
    [Alias("restore"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<ActorState> Restore(Summons job, int agent);

    /// <summary>Acts in one phase, in memory.</summary>
    [Alias("act"), ResponseTimeout(ISwarmGrain.Patience)]
    Task<Deed> Act(long acts, Cue cue);

    /// <param name="total">The count of the whole job, under which the checkpoint goes.</param>
    [Alias("save"), ResponseTimeout(ISwarmGrain.Patience)]
    Task Save(long acts, long total);

    [Alias("release")]
    Task Release();
}

[GenerateSerializer, Immutable, Alias("actor-state")]
internal sealed record ActorState([property: Id(0)] long Acts, [property: Id(1)] double[] Fields);

/// <summary>All that an agent is told in one phase.</summary>
/// <param name="Decisions">The values that those of its fields have.</param>
/// <param name="Brief">Its messages.</param>
[GenerateSerializer, Immutable, Alias("cue")]
internal sealed record Cue(
    [property: Id(0)] long Step,
    [property: Id(1)] int Phase,
    [property: Id(2)] ulong Seed,
    [property: Id(3)] (int Field, double Value)[] Decisions,
    [property: Id(4)] double[] Brief);

/// <param name="Error">Why the model failed, if it did.</param>
[GenerateSerializer, Immutable, Alias("deed")]
internal sealed record Deed([property: Id(0)] double[] Fields, [property: Id(1)] double[] Sent, [property: Id(2)] string? Error = null);

[GrainType("actor")]
internal sealed class ActorGrain(
    IGrainStorage storage, IJobDirectory jobs, Serializer serializer, ProblemCache problems, Workload workload, ILogger<ActorGrain> logger)
    : Grain, IActorGrain
{
    private (string Tenant, Simulation Simulation, int Member) _part;
    private ActorState? _state;
    private Deed? _last;

    private Checkpoints Checkpoints => new(storage, serializer, this.GetGrainId());

    public async Task<ActorState> Restore(Summons job, int agent)
    {
        (_state, _last) = (null, null);
        var simulation = (await job.Answer<SimulationProblem>(agent, problems, storage, jobs, logger)).Scenario.Simulation;
        var kind = simulation.Kinds.Last(kind => kind.FirstAgent <= agent);
        _part = (job.Tenant, simulation, agent - kind.FirstAgent);
        DelayDeactivation(Fleet.LongestWait);
        return _state =
            (await Checkpoints.Read<ActorState>(job.Committed))() ?? new(Acts: 0, kind.StateOf(_part.Member, simulation.Start).ToArray());
    }

    public async Task<Deed> Act(long acts, Cue cue)
    {
        if (_state?.Acts == acts + 1 && _last is not null)
        {
            return _last;
        }

        double[] fields = [.. At(acts).Fields];
        Array.ForEach(cue.Decisions, decision => fields[decision.Field] = decision.Value);
        DelayDeactivation(Fleet.LongestWait);
        _last = await workload.Searches.Run(_part.Tenant, () =>
        {
            try
            {
                return new Deed(fields, _part.Simulation.Act(cue.Phase, _part.Member, cue.Step, cue.Seed, fields, cue.Brief));
            }
            catch (SimulationException fault)
            {
                return new Deed(fields, Sent: [], fault.Message);
            }
        });
        _state = new(acts + 1, fields);
        return _last;
    }

    public Task Save(long acts, long total) => Checkpoints.Write(total, At(acts));

    public Task Release()
    {
        (_part, _state, _last) = (default, null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private ActorState At(long acts) => _state?.Acts == acts
        ? _state
        : throw new JobException(Fault.Unavailable, "an agent is no longer where its job left it");
}
