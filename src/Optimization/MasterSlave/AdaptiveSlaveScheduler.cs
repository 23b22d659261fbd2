using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Takes the members in turn, and has the slaves make one pass over the groups of each. A group that has not gained is
/// searched more rarely and for longer, until it is exhausted. Once all are, the passes become sweeps: each slave runs
/// a swarm on a whole share of the variables, which spends the rest of a budget far sooner than small groups would.
/// </summary>
/// <remarks>
/// It keeps all groups in the master's state. <see cref="SlaveShareScheduler"/> replaces it where the slaves can keep
/// them.
/// </remarks>
/// <param name="operations">The work of evaluating one whole point, or 0 if that is unknown.</param>
[GenerateSerializer, Alias("scheduler")]
internal sealed class AdaptiveSlaveScheduler(
    OptimizerSetup setup,
    MasterSlaveOptions options,
    AlgorithmChoice slave,
    AlgorithmChoice sweeper,
    int members,
    long operations
) : ISlaveScheduler
{
    [Id(0)]
    private readonly AlgorithmChoice _slave = slave;

    [Id(1)]
    private readonly AlgorithmChoice _sweeper = sweeper;

    [Id(2)]
    private readonly VariableGroup[] _sweepGroups = FixedGroupsDecomposer.SplitByWeights(setup.Box, options.Weights);

    /// <summary>One for each member.</summary>
    [Id(3)]
    private readonly StagnationTracker[] _stagnation =
    [
        .. Enumerable.Range(0, members).Select(_ => new StagnationTracker(setup.Box.Dimensions)),
    ];

    [Id(4)]
    private readonly double _maxTaskCost = PhaseBudget.MaxTaskCost(operations);

    [Id(5)]
    private readonly int _slaves = options.Slaves;

    /// <summary>The groups of the present pass that have yet to be assigned.</summary>
    [Id(6)]
    private readonly Queue<GroupTask> _pass = [];

    [Id(7)]
    private double _costPerVariable;

    [Id(8)]
    private bool _isSweep;

    /// <summary>The member that the present pass is for.</summary>
    [Id(9)]
    private int _member = -1;

    /// <summary>The score of each member when the present phase began.</summary>
    [Id(10)]
    private Score[] _scoresBefore = [];

    /// <summary>The master's own evaluations for each of the slaves'.</summary>
    [Id(11)]
    private double _masterShare = PhaseBudget.MinMasterShare;

    public SlaveTask[] AssignTasks(
        MasterPopulation population,
        IVariableDecomposer decomposer,
        double maxCost,
        RandomStream random
    )
    {
        if (_pass.Count == 0)
        {
            BeginPass(population, decomposer, random);
        }

        var slaves = (int)Math.Min(_slaves, maxCost / PhaseBudget.MinTaskCost);
        var groupsOfSlaves = PassPlanning.TakePhase(_pass, slaves, _isSweep);
        double[] wantedCosts =
        [
            .. groupsOfSlaves.Select(groups =>
                Math.Clamp(
                    PassPlanning.CountVariables(groups) * _costPerVariable,
                    PhaseBudget.MinTaskCost,
                    _maxTaskCost
                )
            ),
        ];
        var grantedShare = Math.Min(1, maxCost / wantedCosts.Sum());
        _scoresBefore = [.. Enumerable.Range(0, _stagnation.Length).Select(population.ScoreOf)];
        return [.. groupsOfSlaves.Zip(wantedCosts, CreateTask)];

        SlaveTask CreateTask(GroupTask[] groups, double wantedCost)
        {
            var algorithm = _isSweep ? _sweeper : _slave;
            return SlaveTask.Create(
                population,
                MemberOf(groups[0].Group),
                groups,
                algorithm,
                grantedShare * wantedCost,
                random.NextSeed()
            );
        }
    }

    public long Review(MasterPopulation population, SlaveTask[] tasks, SlaveResult[] results)
    {
        foreach (var (task, result) in tasks.Zip(results))
        {
            RecordGains(population, task, result);
        }

        _masterShare = PhaseBudget.NextMasterShare(_masterShare, population);
        return PhaseBudget.MasterEvaluations(_masterShare, population, results);
    }

    private void RecordGains(MasterPopulation population, SlaveTask task, SlaveResult result)
    {
        var minGain = GainThreshold.MinGain(_scoresBefore[task.Member], population.ScoreOf(task.Member));
        foreach (var ((group, _), (gain, evaluations)) in task.Groups.Zip(result.GroupResults))
        {
            var hasMoved = GainThreshold.HasMoved(group, task.Point, result.Point, population.Setup.Box);
            _stagnation[task.Member].Record(group, evaluations, hasGained: gain > minGain && hasMoved);
        }
    }

    private int MemberOf(VariableGroup group) => group.Member ?? _member;

    private void BeginPass(MasterPopulation population, IVariableDecomposer decomposer, RandomStream random)
    {
        _member = (_member + 1) % _stagnation.Length;
        foreach (var (member, stagnation) in _stagnation.Index())
        {
            stagnation.ResetMovedVariables(population.Members[member].Point, population.Setup.Box);
        }

        var open = Array.FindAll(decomposer.Split(random), group => !_stagnation[MemberOf(group)].IsExhausted(group));
        _isSweep = open is [];
        var groups = _isSweep
            ? _sweepGroups.Select(PassPlanning.PlanSweep)
            : PassPlanning.PlanByStagnation(
                open,
                group => _stagnation[MemberOf(group)].EvaluationsWithoutGain(group),
                random
            );
        foreach (var group in groups)
        {
            _pass.Enqueue(group);
        }

        _costPerVariable = PhaseBudget.CostOfPass(population) / Math.Max(1, PassPlanning.CountVariables(_pass));
    }
}
