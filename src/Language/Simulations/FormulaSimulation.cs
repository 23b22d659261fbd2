using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Language.Simulations;

/// <summary>
/// A simulation that a problem file states in formulas. In each step, the kinds of agent act in the order of the file.
/// Agents send no messages; each is given the values of other agents that its formulas read.
/// </summary>
internal sealed class FormulaSimulation : AgentSimulation
{
    private readonly AgentKindFormulas[] _kinds;
    private readonly StepScoringFormulas _scoring;
    private readonly SimulationStateLayout _layout;
    private readonly ConcurrentStack<EvaluationFrame> _idleFrames = [];

    public FormulaSimulation(
        AgentKindFormulas[] kinds,
        double[] initialState,
        StepScoringFormulas scoring,
        SimulationStateLayout layout,
        long operations
    )
        : base([.. kinds.Select(kind => kind.Group)], [.. kinds.SelectMany(kind => kind.Decisions)], initialState)
    {
        _kinds = kinds;
        _scoring = scoring;
        _layout = layout;
        Operations = operations;
        IsVectorized = true;
        Phases = Groups;
        Sense = scoring.Sense;
        Metrics = [.. scoring.Metrics.Keys];
        HasEnd = scoring.Until is not null;
        Constraints = scoring.Constraints.ResidualSpecs;
        IsEndAGoal = HasEnd && Sense is null;
    }

    public override long Operations { get; }

    public override double[][] GetAgentInputs(int phase, SimulationSnapshot snapshot, ulong seed)
    {
        var frame = RentFrame(snapshot.Step, seed);
        LoadState(frame, snapshot);
        ComputeLets(frame, _kinds[phase].SharedLets);
        var inputs = Array.ConvertAll(_kinds[phase].MemberInputs, member =>
            ReadInputs(frame, member.Rows, member.Slots)
        );
        _idleFrames.Push(frame);
        return inputs;
    }

    public override double[] Act(int phase, int member, long step, ulong seed, double[] state, double[] inputs)
    {
        var kind = _kinds[phase];
        var frame = RentFrame(step, seed);
        var (inputRows, inputSlots) = kind.MemberInputs[member];
        var ownRows = _layout.Rows.AsSpan(kind.Group.Offset + (member * state.Length), state.Length);
        Broadcast(inputs, inputRows, frame.Points);
        Broadcast(state, ownRows, frame.Points);
        Broadcast(inputs.AsSpan(inputRows.Length), inputSlots, frame.Intermediates);

        var updated = new Vector512<double>[kind.Updates.Length];
        ComputeUpdates(frame, kind, member, updated);
        _idleFrames.Push(frame);
        for (var i = 0; i < updated.Length; i++)
        {
            state[kind.Updates[i].Target] = updated[i][0];
        }

        return [];
    }

    public override StepEvaluation EvaluateStep(SimulationSnapshot snapshot, ulong seed, ObservedTolerances tolerances)
    {
        var frame = RentFrame(snapshot.Step, seed);
        LoadState(frame, snapshot);
        var (objective, statedViolation) = ScoreStep(frame);
        var extraViolation = frame
            .RecordedValues.Select((residual, k) => ExtraViolation(tolerances, k, residual[0]))
            .Sum();
        var violation = statedViolation[0] + extraViolation;
        var violatedConstraint = violation > 0 ? DescribeFirstViolation(frame, tolerances.Constraints) : null;
        var hasEnded = _scoring.Until?.Code(frame)[0] is not (null or 0 or double.NaN);
        double[] metrics = [.. _scoring.Metrics.Values.Select(metric => metric.Code(frame)[0])];
        _idleFrames.Push(frame);
        return new StepEvaluation(objective[0], violation, violatedConstraint, hasEnded, metrics);
    }

    public override IRolloutRunner CreateRolloutRunner() => new FormulaRolloutRunner(this);

    private static double[] ReadInputs(EvaluationFrame frame, int[] rows, int[] slots) =>
        [.. rows.Select(row => frame.Points[row][0]), .. slots.Select(slot => frame.Intermediates[slot][0])];

    /// <summary>Copies each value into all lanes of the target vector with the corresponding index.</summary>
    private static void Broadcast(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, Vector512<double>[] target)
    {
        for (var i = 0; i < indices.Length; i++)
        {
            target[indices[i]] = Vector512.Create(values[i]);
        }
    }

    private static void ComputeLets(EvaluationFrame frame, FormulaAssignment[] lets)
    {
        foreach (var (slot, formula) in lets)
        {
            frame.Intermediates[slot] = formula.Code(frame);
        }
    }

    /// <summary>Computes one member's new field values, without writing them into the point.</summary>
    private static void ComputeUpdates(
        EvaluationFrame frame,
        AgentKindFormulas kind,
        int member,
        Span<Vector512<double>> updated
    )
    {
        frame.Counters[0] = member + 1;
        ComputeLets(frame, kind.Lets);
        for (var i = 0; i < updated.Length; i++)
        {
            updated[i] = kind.Updates[i].Formula.Code(frame);
        }
    }

    /// <summary>The point has a row for each value of the state, and one more for the step.</summary>
    private EvaluationFrame CreateFrame() =>
        new(_layout.SlotCount, noiseSeed: 0)
        {
            Points = new Vector512<double>[_layout.Rows.Length + 1],
            RecordedValues = new Vector512<double>[Constraints.Length],
            SharesNoise = true,
        };

    private EvaluationFrame RentFrame(long step, ulong seed)
    {
        var frame = _idleFrames.TryPop(out var idle) ? idle : CreateFrame();
        BeginStep(frame, step, seed);
        return frame;
    }

    private void BeginStep(EvaluationFrame frame, long step, ulong seed)
    {
        frame.Points[_layout.StepRow] = Vector512.Create((double)step);
        frame.FirstEvaluation = step;
        frame.NoiseSeed = seed;
    }

    private void LoadState(EvaluationFrame frame, SimulationSnapshot snapshot) =>
        Broadcast(snapshot.State, _layout.Rows, frame.Points);

    /// <summary>Computes the objective and the violation, and records the residuals in the frame.</summary>
    private (Vector512<double> Objective, Vector512<double> Violation) ScoreStep(EvaluationFrame frame)
    {
        ComputeLets(frame, _scoring.Lets);
        frame.RecordedCount = 0;
        var objective = _scoring.Objective?.Code(frame) ?? Vector512<double>.Zero;
        return (objective, _scoring.Constraints.Compiled.Violation(frame));
    }

    private string? DescribeFirstViolation(EvaluationFrame frame, ConstraintSpec[] specs)
    {
        var point = Array.ConvertAll(frame.Points, row => row[0]);
        var slots = Array.ConvertAll(frame.Intermediates, slot => slot[0]);
        var interpreter = new TermInterpreter(point, frame.NoiseSeed, frame.FirstEvaluation, slots);
        var inspection = new PointInspector(_scoring.Constraints, interpreter) { ResidualSpecs = specs };
        return inspection.FindTightConstraints(maxCount: 1).First is [var first]
            ? $"{first.Name}: {first.Formula}".TrimStart(':', ' ')
            : null;
    }

    /// <summary>Simulates candidate plans over the horizon, one plan in each lane.</summary>
    private sealed class FormulaRolloutRunner(FormulaSimulation simulation) : IRolloutRunner
    {
        private readonly EvaluationFrame _frame = simulation.CreateFrame();
        private readonly int[] _decisionRows = Array.ConvertAll(simulation.Decisions, decision =>
            simulation._layout.Rows[decision.StateIndex]
        );
        private readonly Vector512<double>[] _updated = new Vector512<double>[
            simulation.Groups.Max(group => group.StateLength)
        ];

        public void Run(SimulationSnapshot from, ulong seed, CandidateBatch plans, RolloutAccumulator accumulator)
        {
            simulation.LoadState(_frame, from);
            for (var ahead = 0; ahead < accumulator.Steps; ahead++)
            {
                simulation.BeginStep(_frame, from.Step + ahead + 1, seed);
                for (var d = 0; d < _decisionRows.Length; d++)
                {
                    _frame.Points[_decisionRows[d]] = plans.Points.Rows[(ahead * _decisionRows.Length) + d];
                }

                foreach (var kind in simulation._kinds)
                {
                    accumulator.Objective += UpdateAgents(kind);
                }

                var (objective, violation) = simulation.ScoreStep(_frame);
                accumulator.Objective += objective;
                accumulator.AddResiduals(ahead, _frame.RecordedValues, violation);
            }
        }

        /// <summary>
        /// Updates all members of a kind at the same time. Returns NaN for a plan that makes a field infinite or NaN,
        /// which a real step would refuse, and otherwise 0.
        /// </summary>
        private Vector512<double> UpdateAgents(AgentKindFormulas kind)
        {
            var group = kind.Group;
            var count = kind.Updates.Length;
            ComputeLets(_frame, kind.SharedLets);
            for (var member = 0; member < group.Members.Length; member++)
            {
                ComputeUpdates(_frame, kind, member, _updated.AsSpan(member * count, count));
            }

            var rows = simulation._layout.Rows;
            var nanIfInvalid = Vector512<double>.Zero;
            var next = 0;
            for (var member = 0; member < group.Members.Length; member++)
            {
                var firstField = group.Offset + (member * group.Fields.Length);
                foreach (var update in kind.Updates)
                {
                    var value = _updated[next++];
                    nanIfInvalid += value * 0;
                    _frame.Points[rows[firstField + update.Target]] = value;
                }
            }

            return nanIfInvalid;
        }
    }
}
