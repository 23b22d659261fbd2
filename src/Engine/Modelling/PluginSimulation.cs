using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>
/// Runs a model that was written in C# with a <see cref="SimulationBuilder"/>. Whatever its code throws becomes a
/// <see cref="SimulationException"/>.
/// </summary>
internal sealed class PluginSimulation : AgentSimulation
{
    /// <summary>The assumed cost of an action that the model marks as costly, in operations of a formula.</summary>
    private const long OperationsPerCostlyAction = 1_000;

    private readonly SimulationBuilder _model;
    private readonly SimulationPhase[] _phases;

    /// <param name="constraint">The tolerance of each of its constraints.</param>
    public PluginSimulation(SimulationBuilder model, ConstraintSpec constraint)
        : base([.. model.Groups], [.. model.Decisions], [.. model.State])
    {
        // A group that never acts gets an empty phase, since its agents must still take in their decisions.
        var idleGroups = Groups.Except(model.Phases.Select(phase => phase.Group));
        _model = model;
        _phases =
        [
            .. model.Phases,
            .. idleGroups.Select(group => new SimulationPhase(group, (_, _) => { }, IsCostly: false)),
        ];
        Phases = Array.ConvertAll(_phases, phase => phase.Group);
        Sense = model.Objective?.Sense;
        HasEnd = model.End is not null;
        IsEndAGoal = model.End?.IsGoal ?? false;
        Constraints = [.. model.Constraints.Select(_ => constraint)];
        Metrics = [.. model.Metrics.Keys];
        Policies = [.. model.Policies.Select(policy => policy.Name).Distinct()];
    }

    public override long MaxOperations =>
        Operations
        + (OperationsPerCostlyAction * _phases.Where(phase => phase.IsCostly).Sum(phase => phase.Group.Members.Length));

    public override long RolloutRunnerBytes =>
        base.RolloutRunnerBytes + (_phases.Any(phase => phase.IsCostly) ? PluginRolloutRunner.CacheBytes : 0);

    public override double[] Decide(string policy, SimulationSnapshot snapshot) =>
        PluginFailures.Report(() =>
        {
            double[] state = [.. snapshot.State];
            foreach (var rule in _model.Policies.Where(rule => rule.Name == policy))
            {
                rule.Decide(state, new World(snapshot));
            }

            if (Array.Find(Decisions, decision => !decision.Domain.Contains(state[decision.StateIndex])) is { } wrong)
            {
                throw new SimulationException(
                    $"the policy '{policy}' set {wrong.DisplayName} to {state[wrong.StateIndex]}, which it cannot be"
                );
            }

            return Array.ConvertAll(Decisions, decision => state[decision.StateIndex]);
        });

    public override double[][] GetAgentInputs(int phase, SimulationSnapshot snapshot, ulong seed)
    {
        var mailboxes = MailboxesOf(snapshot);
        return [.. AgentsOf(phase).Select(agent => mailboxes[agent].ToArray())];
    }

    public override double[] Act(int phase, int member, long step, ulong seed, double[] state, double[] inputs) =>
        PluginFailures.Report(() =>
        {
            var agent = new AgentContext();
            agent.Begin(member, step, Seeds.Derive(seed, (ulong)phase), [.. inputs]);
            _phases[phase].Act(state, agent);
            return agent.Sent.ToArray();
        });

    public override void Deliver(int phase, SimulationSnapshot snapshot, double[][] sent) =>
        snapshot.Messages = PluginFailures.Report(() =>
        {
            var mailboxes = MailboxesOf(snapshot);
            foreach (var agent in AgentsOf(phase))
            {
                mailboxes[agent].Clear();
            }

            mailboxes.Post([.. sent.SelectMany(messages => messages)]);
            var waiting = mailboxes.AllMessages;
            AgentMailboxes.ThrowIfOverLimit(waiting);
            return waiting;
        });

    public override StepEvaluation EvaluateStep(
        SimulationSnapshot snapshot,
        ulong seed,
        ObservedTolerances tolerances
    ) =>
        PluginFailures.Report(() =>
        {
            var world = new World(snapshot);
            double[] residuals = [.. _model.Constraints.Values.Select(excess => excess(world))];
            double[] violations =
            [
                .. residuals.Select(
                    (residual, k) => Constraints[k].Violation(residual) + ExtraViolation(tolerances, k, residual)
                ),
            ];
            return new StepEvaluation(
                _model.Objective?.Of(world) ?? 0,
                violations.Sum(),
                _model.Constraints.Keys.Where((_, k) => violations[k] != 0).FirstOrDefault(),
                _model.End?.Holds(world) ?? false,
                [.. _model.Metrics.Values.Select(metric => metric(world))]
            );
        });

    public override IRolloutRunner CreateRolloutRunner() => new PluginRolloutRunner(this, _model, _phases);

    private IEnumerable<int> AgentsOf(int phase) =>
        Enumerable.Range(Phases[phase].FirstAgent, Phases[phase].Members.Length);

    private AgentMailboxes MailboxesOf(SimulationSnapshot snapshot)
    {
        var mailboxes = new AgentMailboxes(AgentCount);
        mailboxes.Reset(snapshot.Messages);
        return mailboxes;
    }
}
