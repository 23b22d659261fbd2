using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Schedules slaves that each own a share of the groups. It takes the members in turn, and begins a pass when all
/// slaves have ended the last one. The slaves choose their groups themselves, so its state does not grow with them.
/// </summary>
[GenerateSerializer, Alias("slave-share-scheduler")]
internal sealed class SlaveShareScheduler(GroupPartitioner settings, ShareReport[] reports) : ISlaveScheduler
{
    [Id(0)]
    private readonly GroupPartitioner _settings = settings;

    /// <summary>The latest of each slave.</summary>
    [Id(1)]
    private readonly ShareReport[] _reports = reports;

    /// <summary>For each slave, see <see cref="ShareInstructions.MinGain"/>.</summary>
    [Id(2)]
    private readonly double[] _minGains = new double[reports.Length];

    [Id(3)]
    private int _pass = -1;

    [Id(4)]
    private ulong _passSeed;

    [Id(5)]
    private bool _maySweep;

    /// <summary>The score of the pass's member when the present phase began.</summary>
    [Id(6)]
    private Score _scoreBefore;

    /// <summary>The master's own evaluations for each of the slaves'.</summary>
    [Id(7)]
    private double _masterShare = PhaseBudget.MinMasterShare;

    public IReadOnlyList<ShareReport> Reports => _reports;

    private IEnumerable<int> SlavesWithWork =>
        Enumerable
            .Range(0, _reports.Length)
            .Where(slave => _reports[slave].HasGroupsLeft || _reports[slave].Pass < _pass);

    public SlaveTask[] AssignTasks(
        MasterPopulation population,
        IVariableDecomposer decomposer,
        double maxCost,
        RandomStream random
    )
    {
        if (!SlavesWithWork.Any())
        {
            BeginPass(random);
        }

        int[] slaves = [.. SlavesWithWork.Take((int)Math.Min(_reports.Length, maxCost / PhaseBudget.MinTaskCost))];
        var maxTaskCost = Math.Min(PhaseBudget.MaxTaskCost(_settings.Operations), maxCost / slaves.Length);
        var member = _pass % population.Members.Length;
        _scoreBefore = population.ScoreOf(member);
        return Array.ConvertAll(slaves, CreateTask);

        SlaveTask CreateTask(int slave)
        {
            var others = _reports.Where((_, other) => other != slave);
            var instructions = new ShareInstructions(
                slave,
                _reports[slave],
                _minGains[slave],
                _pass,
                _passSeed,
                _maySweep ? _settings.Sweeper : null,
                PhaseBudget.CostOfPass(population),
                others.Sum(report => report.VariablesInPass),
                others.Select(report => report.MinStagnation).Append(double.PositiveInfinity).Min()
            );
            var task = SlaveTask.Create(
                population,
                member,
                groups: [],
                _settings.Slave,
                maxTaskCost,
                random.NextSeed()
            );
            return task with { Instructions = instructions };
        }
    }

    public void Accept(SlaveTask[] tasks, SlaveResult[] results)
    {
        foreach (var (task, result) in tasks.Zip(results))
        {
            _reports[task.Instructions!.Slave] = result.Report!;
        }
    }

    public long Review(MasterPopulation population, SlaveTask[] tasks, SlaveResult[] results)
    {
        foreach (var task in tasks)
        {
            _minGains[task.Instructions!.Slave] = GainThreshold.MinGain(_scoreBefore, population.ScoreOf(task.Member));
        }

        _masterShare = PhaseBudget.NextMasterShare(_masterShare, population);
        return PhaseBudget.MasterEvaluations(_masterShare, population, results);
    }

    private void BeginPass(RandomStream random)
    {
        _pass++;
        _passSeed = random.NextSeed();
        _maySweep = _reports.All(report => double.IsInfinity(report.MinStagnation));
    }
}
