using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>Simulates the plans of a batch one after another, on one copy of all agents of a model in C#.</summary>
internal sealed class PluginRolloutRunner(AgentSimulation simulation, SimulationBuilder model, SimulationPhase[] phases)
    : IRolloutRunner
{
    /// <summary>The most that its caches take, of which the <see cref="AgentActionCache"/> has 9 MB.</summary>
    public const long CacheBytes = 14 << 20;

    /// <summary>The caches of idle actions hold at most this many values twice over, which is 4 MB.</summary>
    private const int MaxIdleValues = 1 << 18;

    private readonly World _world = new(simulation.CreateInitialSnapshot());
    private readonly AgentMailboxes _mailboxes = new(simulation.AgentCount);
    private readonly AgentContext _agent = new();
    private readonly AgentActionCache? _cache = phases.Any(phase => phase.IsCostly) ? new() : null;

    /// <summary>For each step ahead, as far as their memory reaches, one for each costly phase.</summary>
    private readonly List<IdleActionCache?[]> _idleCaches = [];

    private readonly int _maxIdleSteps =
        MaxIdleValues / Math.Max(1, phases.Where(phase => phase.IsCostly).Sum(phase => phase.Group.StateLength));

    public void Run(SimulationSnapshot from, ulong seed, CandidateBatch plans, RolloutAccumulator totals) =>
        PluginFailures.Report(() =>
        {
            while (_idleCaches.Count < Math.Min(totals.Steps, _maxIdleSteps))
            {
                _idleCaches.Add(Array.ConvertAll(phases, CreateIdleCache));
            }

            for (var lane = 0; lane < plans.Count; lane++)
            {
                RunPlan(from, seed, plans.Points, lane, totals);
            }

            return true;
        });

    private static IdleActionCache? CreateIdleCache(SimulationPhase phase) =>
        phase.IsCostly ? new(phase.Group.Members.Length, phase.Group.Fields.Length) : null;

    private void RunPlan(SimulationSnapshot from, ulong seed, VectorBlock plans, int lane, RolloutAccumulator totals)
    {
        var snapshot = _world.Snapshot;
        var decisions = simulation.Decisions;
        from.State.CopyTo(snapshot.State, 0);
        _mailboxes.Reset(from.Messages);
        for (var step = 0; step < totals.Steps; step++)
        {
            snapshot.Step = from.Step + step + 1;
            for (var d = 0; d < decisions.Length; d++)
            {
                snapshot.State[decisions[d].StateIndex] = plans[lane, (step * decisions.Length) + d];
            }

            for (var phase = 0; phase < phases.Length; phase++)
            {
                var idleCache = step < _idleCaches.Count ? _idleCaches[step][phase] : null;
                RunPhase(phase, snapshot, Seeds.Derive(seed, (ulong)phase), idleCache);
            }

            // A real step fails on a state that is not finite. To save time, only the first and last are checked.
            var isChecked = step == 0 || step == totals.Steps - 1;
            var isValid = !isChecked || VectorMath.AreAllFinite(snapshot.State);
            var objective = isValid ? model.Objective!.Value.Of(_world) : double.NaN;
            totals.Objective += Vector512<double>.Zero.WithElement(lane, objective);
            for (var k = 0; k < model.Constraints.Count; k++)
            {
                totals.AddResiduals(step, k, lane, model.Constraints.GetAt(k).Value(_world));
            }
        }
    }

    private void RunPhase(int phaseIndex, SimulationSnapshot snapshot, ulong seed, IdleActionCache? idleCache)
    {
        var group = phases[phaseIndex].Group;
        var states = snapshot.State.AsSpan(group.Offset, group.StateLength);
        var inboxes = _mailboxes.InboxesOf(group);
        _agent.Sent.Clear();
        var member = 0;
        while (member < inboxes.Length)
        {
            var repeated = idleCache?.RepeatFrom(member, snapshot.Step, states, inboxes) ?? 0;
            if (repeated == 0)
            {
                _agent.Begin(member, snapshot.Step, seed, inboxes[member]);
                Act(phaseIndex, group.StateOf(member, snapshot.State), inboxes[member].Count == 0 ? idleCache : null);
                inboxes[member].Clear();
            }

            member += Math.Max(1, repeated);
        }

        _mailboxes.Post(_agent.Sent);
    }

    /// <param name="idleCache">Null if the action is not to be remembered there.</param>
    private void Act(int phaseIndex, Span<double> state, IdleActionCache? idleCache)
    {
        var phase = phases[phaseIndex];
        var sentBefore = _agent.Sent.Count;
        idleCache?.Begin(_agent.Index, state);
        if (phase.IsCostly)
        {
            _cache!.Act(phase, phaseIndex, state, _agent);
        }
        else
        {
            phase.Act(state, _agent);
        }

        if (_agent.Draws == 0 && _agent.Sent.Count == sentBefore)
        {
            idleCache?.Remember(_agent.Index, _agent.Step, state);
        }
    }
}
