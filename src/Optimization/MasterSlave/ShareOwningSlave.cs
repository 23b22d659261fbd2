using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// A slave that chooses the groups of a phase from its own share, has the problem's slave search them, and returns the
/// share's next state.
/// </summary>
internal sealed class ShareOwningSlave : ISlave
{
    private readonly SearchBox _box;
    private readonly ShareInstructions _instructions;

    /// <summary>The master's task, with the groups of this phase filled in.</summary>
    private readonly SlaveTask _task;

    /// <summary>Null if the phase has no groups.</summary>
    private readonly ISlave? _searcher;

    private SlaveShare _share;
    private ShareReport _report;

    public ShareOwningSlave(IDecomposableProblem problem, SearchBox box, SlaveTask task)
    {
        _box = box;
        _instructions = task.Instructions!;
        _report = _instructions.Previous with { Version = task.Seed };
        _share = _report.Share!;
        RecordLastPhase();
        if (_report.Pass < _instructions.Pass)
        {
            BeginPass(task);
        }

        _task = TakePhase(task);
        _searcher = _task.Groups is [] ? null : problem.CreateSlave(_task);
    }

    public SlaveResult? Step()
    {
        var result = _searcher is null ? new SlaveResult(_task.Point, [], Cost: 0) : _searcher.Step();
        if (result is null)
        {
            return null;
        }

        var outcomes = _task.Groups.Zip(result.GroupResults, (task, outcome) =>
        {
            var hasMoved = GainThreshold.HasMoved(task.Group, _task.Point, result.Point, _box);
            return new SlaveShare.GroupOutcome(
                _task.Member,
                task.Group,
                hasMoved ? outcome.Gain : 0,
                outcome.Evaluations
            );
        });
        var total = new GroupResult(result.Gain, result.GroupResults.Sum(group => group.Evaluations));
        var report = _report with
        {
            Share = _share with { LastPhase = [.. outcomes] },
            HasGroupsLeft = _share.RemainingGroups is not [],
        };
        return result with { GroupResults = [total], Report = report };
    }

    /// <summary>From here on the stagnation is this phase's own copy, which may be changed.</summary>
    private void RecordLastPhase()
    {
        _share = _share with { Stagnation = _share.Stagnation.Copy() };
        foreach (var (member, group, gain, evaluations) in _share.LastPhase)
        {
            _share.Stagnation.Record(member, group, evaluations, hasGained: gain > _instructions.MinGain);
        }
    }

    private void BeginPass(SlaveTask task)
    {
        // The seeds of the groups' searches are derived from the task's seed with small numbers.
        var random = new RandomStream(Seeds.Derive(task.Seed, ulong.MaxValue));
        var stagnation = _share.Stagnation;
        stagnation.ResetMovedVariables(task.Member, task.Point, _box);
        var groups = _share.Groups.Split(_box, _instructions.Pass, _instructions.PassSeed, random);
        var open = Array.FindAll(groups, group => !stagnation.IsExhausted(task.Member, group));
        var isSweep = open is [] && _instructions.Sweeper is not null;
        var pass = isSweep
            ? [PassPlanning.PlanSweep(_share.Groups.Join(_box))]
            : PassPlanning.PlanByStagnation(open, EvaluationsWithoutGain, random, _instructions.OthersMinStagnation);
        _share = _share with { RemainingGroups = [.. pass], IsSweep = isSweep };
        _report = _report with
        {
            Pass = _instructions.Pass,
            MinStagnation = open.Select(EvaluationsWithoutGain).Append(double.PositiveInfinity).Min(),
            VariablesInPass = PassPlanning.CountVariables(pass),
        };

        double EvaluationsWithoutGain(VariableGroup group) => stagnation.EvaluationsWithoutGain(task.Member, group);
    }

    private SlaveTask TakePhase(SlaveTask task)
    {
        var pass = new Queue<GroupTask>(_share.RemainingGroups);
        var groups = PassPlanning.TakePhase(pass, slaves: 1, _share.IsSweep).SingleOrDefault([]);
        _share = _share with { RemainingGroups = [.. pass] };
        var costPerVariable =
            _instructions.CostOfPass / Math.Max(1, _report.VariablesInPass + _instructions.OtherVariables);
        var wantedCost = Math.Max(PassPlanning.CountVariables(groups) * costPerVariable, PhaseBudget.MinTaskCost);
        return task with
        {
            Groups = groups,
            Algorithm = _share.IsSweep ? _instructions.Sweeper : task.Algorithm,
            MaxCost = Math.Min(wantedCost, task.MaxCost),
            Instructions = null,
        };
    }
}
