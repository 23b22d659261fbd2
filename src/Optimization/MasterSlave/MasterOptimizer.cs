using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// The master of the master-slave method of Zheng et al. (2012). An iteration has three phases. Slaves improve groups
/// of variables of its members; it evaluates their merged results; and then it searches whole points itself. It accepts
/// only points that it has evaluated whole, so no slave can make its best point worse.
/// </summary>
/// <remarks>The caller must call <see cref="AssignTasks"/> before each <see cref="Ask"/>.</remarks>
[GenerateSerializer, Alias("master")]
internal sealed class MasterOptimizer : IOptimizer
{
    [Id(0)]
    private MasterStrategies _roles;

    [Id(1)]
    private readonly MasterPopulation _population;

    [Id(2)]
    private readonly RandomStream _random;

    /// <summary>Initial points, suggestions and merged results that have yet to be proposed.</summary>
    [Id(3)]
    private readonly List<MemberReplacementCandidate> _candidates;

    [Id(4)]
    private readonly Queue<PendingBatch> _pending = [];

    [Id(5)]
    private SlaveTask[] _tasks = [];

    /// <summary>Null unless their merged points are being evaluated.</summary>
    [Id(6)]
    private SlaveResult[]? _results;

    /// <summary>The evaluations that are left of the improver's phase.</summary>
    [Id(7)]
    private long _improverEvaluations = VectorBlock.Lanes;

    /// <summary>How many of the first candidates are suggestions.</summary>
    [Id(8)]
    private int _suggestions;

    public MasterOptimizer(OptimizerSetup setup, MasterStrategies roles)
    {
        _roles = roles;
        _random = new RandomStream(Seeds.Derive(setup.Seed, 0));
        _population = new MasterPopulation(setup, roles, _random);
        _candidates = [];
        for (var member = 0; member < roles.PopulationSize; member++)
        {
            _candidates.Add(new MemberReplacementCandidate(member, roles.Constructor.Construct(setup.Box, _random)));
        }
    }

    [Id(9)]
    public long Iterations { get; private set; }

    public bool CanAsk =>
        _candidates is not [] || (_pending.All(batch => batch.Candidates is []) && ActiveOptimizer?.CanAsk == true);

    /// <summary>Whether the slaves' results have yet to be evaluated whole.</summary>
    public bool IsMerging => _results is not null;

    /// <summary>The latest report of each slave that owns a share of the groups.</summary>
    public IReadOnlyList<ShareReport> ShareReports => (_roles.Scheduler as SlaveShareScheduler)?.Reports ?? [];

    private bool HasUnscoredPoints => _candidates.Count + _pending.Count > 0;

    /// <summary>The optimiser that proposes whole points at present. Null if it is the slaves' turn.</summary>
    private IOptimizer? ActiveOptimizer =>
        _roles.Decomposer.Prober ?? (_improverEvaluations > 0 ? _roles.Improver : null);

    /// <summary>
    /// The tasks that slaves must finish before it can go on, or none if it can. It returns the same tasks until their
    /// results have come.
    /// </summary>
    public SlaveTask[] AssignTasks(long remainingEvaluations)
    {
        if (ActiveOptimizer is not null || HasUnscoredPoints)
        {
            return [];
        }

        _roles = _roles.Partitioner?.Partition(_roles, _population.Setup.Box) ?? _roles;

        // The merged points must fit into the budget too.
        var maxCost = remainingEvaluations - Math.Max(2 * VectorBlock.Lanes, _roles.PopulationSize + 1);
        if (_tasks is [] || _tasks.Sum(task => task.MaxCost) > maxCost + 0.5)
        {
            _population.NormalizeScalarizations();
            _roles.Destroyer.ReplaceWeakMembers(_population);
            _tasks = maxCost > 0 ? _roles.Scheduler.AssignTasks(_population, _roles.Decomposer, maxCost, _random) : [];
        }

        _improverEvaluations = _tasks is [] ? VectorBlock.Lanes : 0;
        return _tasks;
    }

    /// <param name="results">One for each task.</param>
    public void AcceptResults(SlaveResult[] results)
    {
        _results = results;
        _roles.Scheduler.Accept(_tasks, results);
        _population.Evaluations += SlaveResult.TotalCost(results);
        _candidates.AddRange(_roles.Synthesizer.Merge(_population, _tasks, results));
        ReviewIfMerged();
    }

    public void Suggest(double[] point)
    {
        _candidates.Insert(_suggestions, new MemberReplacementCandidate(Member: 0, point));
        _suggestions++;
    }

    public CandidateBatch Ask() => _candidates is [] ? AskActiveOptimizer() : AskCandidates();

    public void Tell(in BlockScores scores, VectorBlock outputs)
    {
        var (points, count, candidates, proposer) = _pending.Dequeue();
        _population.Evaluations += count;
        for (var lane = 0; lane < count; lane++)
        {
            var result = new LaneResult(points, outputs, lane, scores[lane], _population.Setup.Criteria.Objectives);
            var isProgress = _population.Archive.Offer(result, number: 0, origin: default);
            if (proposer is null)
            {
                AcceptCandidate(candidates[lane], result.ToScoredPoint(), isProgress);
            }
            else
            {
                _population.MasterHasGained |= isProgress;
            }
        }

        proposer?.Tell(scores, outputs);
        if (proposer == _roles.Improver && _improverEvaluations <= 0 && _pending.Count == 0)
        {
            Iterations++;
        }

        ReviewIfMerged();
    }

    public double Diversity() => Iterations == 0 ? 0 : _roles.Improver.Diversity();

    private CandidateBatch AskActiveOptimizer()
    {
        var optimizer = ActiveOptimizer!;
        var batch = optimizer.Ask();
        if (optimizer == _roles.Improver)
        {
            _improverEvaluations -= batch.Count;
        }

        _pending.Enqueue(new PendingBatch(batch.Points, batch.Count, [], optimizer));
        return batch with { Origin = new(ProposerKind.Master) };
    }

    private CandidateBatch AskCandidates()
    {
        var points = new VectorBlock(_population.Setup.Box.Dimensions);
        var candidates = _candidates.Take(VectorBlock.Lanes).ToArray();
        foreach (var (lane, candidate) in candidates.Index())
        {
            points.Fill(lane, candidate.Point);
        }

        _candidates.RemoveRange(0, candidates.Length);
        _suggestions = Math.Max(0, _suggestions - candidates.Length);
        _pending.Enqueue(new PendingBatch(points, candidates.Length, candidates, Proposer: null));
        return new CandidateBatch(
            points,
            candidates.Length,
            new(IsMerging ? ProposerKind.Slaves : ProposerKind.Master)
        );
    }

    private void AcceptCandidate(MemberReplacementCandidate candidate, ScoredPoint scored, bool isProgress)
    {
        _population.Consider(candidate, scored);
        if (isProgress)
        {
            _roles.Improver.Suggest(scored.Point);
            _improverEvaluations++;
        }
    }

    private void ReviewIfMerged()
    {
        if (_results is null || HasUnscoredPoints)
        {
            return;
        }

        var granted = _roles.Scheduler.Review(_population, _tasks, _results);
        _improverEvaluations = Math.Max(_improverEvaluations + 1, granted);
        _tasks = [];
        _results = null;
        _population.MasterHasGained = false;
    }

    /// <summary>A batch that has been proposed and not yet scored.</summary>
    /// <param name="Proposer">The optimiser whose points they are, or null if they are the candidates.</param>
    [GenerateSerializer, Alias("master-batch")]
    internal sealed record PendingBatch(
        [property: Id(0)] VectorBlock Points,
        [property: Id(1)] int Count,
        [property: Id(2)] MemberReplacementCandidate[] Candidates,
        [property: Id(3)] IOptimizer? Proposer
    );
}
