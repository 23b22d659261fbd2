using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Optimizers;

/// <summary>
/// The base class of optimisers that work in generations. For each generation it calls <see cref="BeginGeneration"/>,
/// then <see cref="Propose"/> and <see cref="Observe"/> for each point in order, and then <see cref="EndGeneration"/>.
/// It packs the points into batches, handles constraints and tracks the best point. For speed, a subclass may override
/// <see cref="ProposeBlock"/> instead, and make eight points at once.
/// </summary>
[GenerateSerializer, Alias("round-optimizer")]
public abstract class GenerationalOptimizer(OptimizerSetup setup) : IOptimizer
{
    /// <summary>Costs that differ by this share are equal up to rounding.</summary>
    private const double RoundingTolerance = 1e-13;

    /// <summary>
    /// A looser share for runs whose last digits do not matter, because they are infeasible or behind.
    /// </summary>
    private const double LooseTolerance = 1e-9;

    /// <summary>A run whose spread is below this share of its distance from a better run will not catch up.</summary>
    private const double HopelessSpread = 1e-4;

    [Id(0)]
    private readonly EpsilonConstraintHandler _constraintHandler = new(setup);

    /// <summary>Suggested points that have yet to be proposed.</summary>
    [Id(1)]
    private readonly Queue<double[]> _suggestions = [];

    /// <summary>Suggested points that wait for the end of the generation.</summary>
    [Id(2)]
    private readonly List<ScoredPoint> _scoredSuggestions = [];

    [Id(3)]
    private readonly Queue<PendingBatch> _pending = [];

    [Id(4)]
    private int _generationSize;

    [Id(5)]
    private int _proposed;

    [Id(6)]
    private int _observed;

    [Id(16)]
    private VectorRandom? _vectorRandom;

    // Buffers that are reused to avoid allocation. They hold nothing between calls.
    [NonSerialized]
    private double[]? _pointBuffer;

    [NonSerialized]
    private VectorBlock? _spareBlock;

    [Id(7)]
    public long Iterations { get; private set; }

    /// <summary>
    /// Whether it has converged or stalled, so that a restart would do better. It must be able to go on anyway.
    /// </summary>
    [Id(8)]
    public bool HasConverged { get; protected set; }

    /// <summary>The best score of any other run. A run that is settling on something worse gives up sooner.</summary>
    [Id(9)]
    public Score RivalScore { get; set; } = Score.Invalid;

    /// <summary>The best point of this run, with its violation normalised. Null until a point is valid.</summary>
    [Id(10)]
    public ScoredPoint? Best { get; private set; }

    /// <summary>Whether it is between two generations, with no point pending or waiting to be proposed.</summary>
    public bool IsIdle => _pending.Count + _suggestions.Count == 0 && _observed == _generationSize;

    public bool CanAsk => _suggestions.Count > 0 || _proposed < _generationSize || IsIdle;

    [Id(11)]
    protected OptimizerSetup Setup { get; } = setup;

    [Id(12)]
    protected RandomStream Random { get; } = new(setup.Seed);

    /// <summary>The violation that counts as none. It is constant during a generation.</summary>
    [Id(13)]
    protected double Epsilon { get; private set; }

    /// <summary>How many generations have ended since the best point last changed.</summary>
    [Id(14)]
    protected int StalledGenerations { get; private set; }

    /// <summary>The method that results name as the finder of this generation's points.</summary>
    [Id(15)]
    protected ProposerKind Proposer { get; set; }

    protected SearchBox Box => Setup.Box;

    /// <summary>The points from which <see cref="Diversity"/> is computed.</summary>
    protected virtual IEnumerable<double[]> Population => [];

    private protected VectorRandom VectorRandom => _vectorRandom ??= new(Random.NextSeed());

    public void Suggest(double[] point) => _suggestions.Enqueue(point);

    public CandidateBatch Ask()
    {
        var points = _spareBlock ?? new VectorBlock(Box.Dimensions);
        _spareBlock = null;
        if (IsIdle)
        {
            StartGeneration();
        }

        var isSuggested = _suggestions.Count > 0;
        var count = Math.Min(VectorBlock.Lanes, isSuggested ? _suggestions.Count : _generationSize - _proposed);
        if (isSuggested)
        {
            for (var lane = 0; lane < count; lane++)
            {
                points.Fill(lane, _suggestions.Dequeue());
            }
        }
        else
        {
            ProposeBlock(_proposed, count, points);
            _proposed += count;
        }

        _pending.Enqueue(new PendingBatch(points, count, isSuggested));
        return new CandidateBatch(points, count, new PointOrigin(isSuggested ? ProposerKind.None : Proposer));
    }

    public void Tell(in BlockScores scores, VectorBlock outputs)
    {
        var (points, count, isSuggested) = _pending.Dequeue();
        var objectives = Setup.Criteria.Objectives;
        var normalized = _constraintHandler.NormalizeViolations(scores, outputs, count);
        var bestScore = Best?.Score.Relax(Epsilon) ?? Score.Invalid;
        if (normalized.Relax(Epsilon).BestBeating(bestScore) is { } bestLane)
        {
            Best = new LaneResult(points, outputs, bestLane, normalized[bestLane], objectives).ToScoredPoint();
            StalledGenerations = 0;
        }

        // Reading one lane of a vector by a variable index is slow, so all are copied out first.
        Span<double> lanes = stackalloc double[2 * VectorBlock.Lanes];
        normalized.Costs.CopyTo(lanes);
        normalized.Violations.CopyTo(lanes[VectorBlock.Lanes..]);
        for (var lane = 0; lane < count; lane++)
        {
            var score = new Score(lanes[lane], lanes[VectorBlock.Lanes + lane]);
            var result = new LaneResult(points, outputs, lane, score, objectives);
            if (!isSuggested)
            {
                Observe(_observed++, result);
            }
            else if (result.Score.IsValid)
            {
                _scoredSuggestions.Add(result.ToScoredPoint());
            }
        }

        _spareBlock = points;
        if (!isSuggested && _observed == _generationSize)
        {
            Iterations++;
            StalledGenerations++;
            EndGeneration();
        }
        else if (IsIdle)
        {
            // No further generation may come, and suggestions must not pile up.
            AcceptSuggestions();
        }
    }

    public virtual double Diversity() => PopulationDiversity.MeanDistance([.. Population], Box);

    /// <summary>Begins a generation, and returns how many points it has: at least one.</summary>
    protected abstract int BeginGeneration();

    /// <summary>
    /// Overwrites <paramref name="point"/> with the generation's next point, which must lie in the box. Earlier points
    /// of the generation may or may not have been observed by then. By default it is a random point.
    /// </summary>
    protected virtual void Propose(int index, Span<double> point) => Box.Sample(point, Random);

    /// <summary>
    /// Overwrites the block with the generation's next points. The unused lanes must also hold points of the box.
    /// </summary>
    /// <param name="first">The index of the first point, which is a multiple of the lanes of a block.</param>
    protected virtual void ProposeBlock(int first, int count, VectorBlock points)
    {
        _pointBuffer ??= new double[Box.Dimensions];
        for (var lane = 0; lane < count; lane++)
        {
            Propose(first + lane, _pointBuffer);
            points.Fill(lane, _pointBuffer);
        }
    }

    /// <summary>Takes the result of the point with this index. Its score may be invalid.</summary>
    protected abstract void Observe(int index, in LaneResult result);

    /// <summary>Is called once all points of the generation have been observed.</summary>
    protected virtual void EndGeneration() { }

    /// <summary>Takes in a valid starting point or migrant. It is called between two generations.</summary>
    protected abstract void AcceptSuggestion(ScoredPoint suggestion);

    /// <summary>Compares two scores at the present ε-level.</summary>
    protected bool Beats(Score one, Score other) => one.Beats(other, Epsilon);

    /// <summary>
    /// Whether the best and worst scores of a population are so close that it has nothing left to gain.
    /// </summary>
    protected bool AreWithinTolerance(Score best, Score worst)
    {
        if (Epsilon > 0)
        {
            return false;
        }

        if (!worst.IsFeasible)
        {
            return worst.Violation - best.Violation <= LooseTolerance * best.Violation;
        }

        var spread = worst.Cost - best.Cost;
        var size = Math.Abs(best.Cost);
        if (RivalScore.Beats(best))
        {
            return spread <= Math.Max(LooseTolerance * size, HopelessSpread * (best.Cost - RivalScore.Cost));
        }

        return spread <= RoundingTolerance * size;
    }

    private void AcceptSuggestions()
    {
        Epsilon = _constraintHandler.Epsilon;
        foreach (var suggestion in _scoredSuggestions)
        {
            AcceptSuggestion(suggestion);
        }

        _scoredSuggestions.Clear();
    }

    private void StartGeneration()
    {
        AcceptSuggestions();
        _generationSize = BeginGeneration();
        _proposed = 0;
        _observed = 0;
    }

    /// <summary>A batch that has been proposed and not yet scored.</summary>
    [GenerateSerializer, Alias("sent")]
    internal readonly record struct PendingBatch(
        [property: Id(0)] VectorBlock Points,
        [property: Id(1)] int Count,
        [property: Id(2)] bool IsSuggested
    );
}
