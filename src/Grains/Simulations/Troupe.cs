using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>A simulation's agent grains. All of a kind act at once, and their messages are passed on in the order of the senders.</summary>
/// <param name="acts">How often each has acted.</param>
internal sealed class Troupe(Simulation simulation, Fleet<IActorGrain> actors, long[] acts, Workload workload, string tenant)
{
    private readonly ILookup<int, Decision> _decisions =
        simulation.Decisions.ToLookup(decision => decision.Kind.FirstAgent + decision.Member);

    /// <summary>Also returns the state of all agents.</summary>
    public static async Task<(Troupe Troupe, double[] State)> Restore(Assignment job, Simulation simulation, Fleet fleet, Workload workload)
    {
        var (summons, actors) = (Summons.To(job), fleet.Of<IActorGrain>("actor", simulation.Agents));
        var states = await actors.Place((actor, agent) => actor.Restore(summons, agent));
        var troupe = new Troupe(simulation, actors, Array.ConvertAll(states, state => state.Acts), workload, job.Tenant);
        return (troupe, [.. states.SelectMany(state => state.Fields)]);
    }

    /// <summary>Has all phases of a step played, and brings the scene up to date with them.</summary>
    public async Task Play(Scene scene, ulong seed)
    {
        foreach (var (phase, kind) in simulation.Phases.Index())
        {
            var briefs = await workload.Chores.Run(tenant, () => simulation.Brief(phase, scene, seed));
            var deeds = await Task.WhenAll(briefs.Select((brief, member) => Cue(kind.FirstAgent + member, phase, scene, seed, brief)));
            foreach (var (member, deed) in deeds.Index())
            {
                var fields = deed.Error is null ? deed.Fields : throw new SimulationException($"for {kind.Members[member]}, {deed.Error}");
                fields.CopyTo(kind.StateOf(member, scene.State));
            }

            simulation.Deliver(phase, scene, Array.ConvertAll(deeds, deed => deed.Sent));
        }
    }

    public Task Save(long total) => actors.Tell((actor, agent) => actor.Save(acts[agent], total));

    public Task Release() => actors.Tell((actor, _) => actor.Release());

    private Task<Deed> Cue(int agent, int phase, Scene scene, ulong seed, double[] brief) => actors[agent].Act(
        acts[agent]++, new Cue(scene.Step, phase, seed, [.. _decisions[agent].Select(one => (one.Field, scene.State[one.Slot]))], brief));
}
