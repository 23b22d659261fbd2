using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// One run of the covariance matrix adaptation evolution strategy (CMA-ES) with active updates, as in the tutorial of
/// Hansen (2016). It samples a normal distribution, moves the mean to the better half of the samples, and adapts the
/// covariance and the step size. It works without bounds, in the coordinates of the <see cref="BoundaryTransform"/>.
/// </summary>
[GenerateSerializer, Alias("covariance-adaptation")]
internal sealed class CmaEs : RestartableOptimizer
{
    /// <summary>The initial σ, as a share of each range.</summary>
    public const double DefaultStepSize = 0.25;

    /// <summary>With more variables, a full covariance learns too slowly for most budgets.</summary>
    public const int MaxDimensionsForFullByDefault = 100;

    private const int MinPopulationSize = 4;

    /// <summary>The tutorial stops at a condition number of 1e14, which is the square of this.</summary>
    private const double MaxAxisRatio = 1e7;

    // Steps below the first limit are lost in rounding, and above the second they have diverged.
    private const double MinStepLength = 1e-16;
    private const double MaxStepLength = 1e3;

    /// <summary>
    /// An integer's standard deviation is kept above μ_eff / n of its step, but never needs more than this.
    /// </summary>
    private const double MaxIntegerMargin = 0.2;
    private const double MaxWidening = 1e100;

    // A run has settled when its recent best costs differ by less than this share, and its steps are this short. The
    // costs alone would mislead where they have a large offset.
    private const double SettledSpread = 1e-2;
    private const double SettledStepLength = 1e-3;

    /// <summary>A settled run that is behind a rival by this many times its spread gives up.</summary>
    private const double HopelessGap = 10;

    [Id(0)]
    private readonly CovarianceMatrix _covariance;

    [Id(1)]
    private readonly double _initialStepSize;

    [Id(2)]
    private readonly double[] _mean;

    /// <summary>p_σ.</summary>
    [Id(3)]
    private readonly double[] _stepSizePath;

    /// <summary>p_c.</summary>
    [Id(4)]
    private readonly double[] _covariancePath;

    /// <summary>
    /// A factor on the samples of each discrete variable, which would otherwise get stuck at one value.
    /// </summary>
    [Id(5)]
    private readonly double[] _widening;

    /// <summary>Where a checkpoint of 0.1.0 has <see cref="_normals"/>, sample by sample.</summary>
    [Id(6)]
    private double[][]? _unpackedNormals;

    [Id(7)]
    private readonly Score[] _scores;

    /// <summary>The best score of each of the last generations.</summary>
    [Id(8)]
    private readonly Queue<Score> _recentBest = [];

    /// <summary>σ.</summary>
    [Id(9)]
    private double _stepSize;

    /// <summary>The standard normal vector z behind each sample of this generation.</summary>
    [Id(10)]
    private VectorBlock[]? _normals;

    [NonSerialized]
    private CmaEsParameters? _parameters;

    [NonSerialized]
    private CmaEsSamples? _samples;

    /// <param name="center">The initial mean, or null for a random one.</param>
    public CmaEs(OptimizerSetup setup, bool isDiagonal, double stepSize, double[]? center = null)
        : base(setup)
    {
        var n = Math.Max(1, Box.FreeDimensions.Length);
        var populationSize = Math.Max(MinPopulationSize, setup.PopulationSize);
        _covariance = isDiagonal ? new DiagonalCovariance(n) : new FullCovariance(n);
        _initialStepSize = stepSize;
        _stepSize = stepSize;
        _stepSizePath = new double[n];
        _covariancePath = new double[n];
        _widening = [.. Enumerable.Repeat(1.0, n)];
        _normals = [.. Enumerable.Range(0, VectorBlock.CountFor(populationSize)).Select(_ => new VectorBlock(n))];
        _scores = new Score[populationSize];
        _mean = [.. Enumerable.Range(0, n).Select(_ => Random.Next())];
        if (center is not null)
        {
            SetMean(center);
        }
    }

    /// <summary>Whether it has found its minimum, and only adds digits to the cost.</summary>
    [Id(11)]
    public bool HasSettled { get; private set; }

    private CmaEsSamples Samples
    {
        get
        {
            _normals ??= VectorBlock.Pack(_unpackedNormals);
            _unpackedNormals = null;
            return _samples ??= new(_normals, _covariance);
        }
    }

    private CmaEsParameters Parameters => _parameters ??= new(N, _scores.Length, _covariance is DiagonalCovariance);

    private int N => _mean.Length;

    /// <summary>λ = 4 + ⌊3 ln n⌋, as in the tutorial.</summary>
    public static int DefaultPopulationSize(int dimensions) => 4 + (int)(3 * Math.Log(dimensions));

    /// <summary>
    /// Only a large population averages noise out. This is the largest that leaves enough generations to converge.
    /// </summary>
    public static int PopulationSizeUnderNoise(OptimizerSetup setup, long evaluations)
    {
        var generations = 10 + (15 * Math.Sqrt(setup.Box.Dimensions));
        var maxSize = OptimizerSetup.MaxRestartPopulation(setup.PopulationSize, setup.Box.Dimensions);
        return (int)Math.Clamp(evaluations / generations, setup.PopulationSize, maxSize);
    }

    public override RestartableOptimizer CreateRestart(OptimizerSetup setup) =>
        new CmaEs(setup, _covariance is DiagonalCovariance, _initialStepSize);

    /// <summary>The root mean square distance of a sample from the mean.</summary>
    public override double Diversity()
    {
        // Mirroring at the bounds spreads the samples no wider than a uniform distribution.
        var maxDeviation = Math.Sqrt(1 / 12.0);
        var free = Box.FreeDimensions;
        var deviations = new double[free.Length];
        for (var i = 0; i < free.Length; i++)
        {
            var deviation = _stepSize * _widening[i] * Math.Sqrt(Math.Abs(_covariance.Variance(i)));
            deviations[i] = double.MinNumber(deviation, maxDeviation) * Box[free[i]].Width;
        }

        var unit = Math.Max(1, VectorMath.MaxNorm(deviations));
        VectorMath.Scale(deviations, 1 / unit);
        return unit * VectorMath.Norm(deviations);
    }

    protected override int BeginGeneration() => _scores.Length;

    protected override void ProposeBlock(int first, int count, VectorBlock points)
    {
        var normals = Samples.Normals[first / VectorBlock.Lanes];
        var steps = Samples.Steps[first / VectorBlock.Lanes];
        VectorRandom.FillNormal(normals.Rows);
        _covariance.Transform(normals, steps);
        ToPoints(steps, points);
    }

    protected override void Observe(int index, in LaneResult result) => _scores[index] = result.Score;

    protected override void EndGeneration()
    {
        var ranking = ScoreRanking.Of(_scores, Epsilon);
        var best = _scores[ranking[0]];
        if (!HasConverged && best.IsValid)
        {
            UpdateDistribution(ranking);
            WidenDiscreteVariables();
        }

        HasConverged |= HasStagnated(best) || IsDegenerate();
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion)
    {
        if (!Beats(Best!.Score, suggestion.Score))
        {
            SetMean(suggestion.Point);
        }
    }

    private void UpdateDistribution(int[] ranking)
    {
        var p = Parameters;

        // 1. Recombination: the mean moves by the weighted steps of the better half.
        Samples.AssignWeights(ranking, p);
        var meanStep = Samples.Recombine(Samples.Steps);
        for (var i = 0; i < N; i++)
        {
            _mean[i] += _stepSize * _widening[i] * meanStep[i];
        }

        // 2. Cumulation. While p_σ is unusually long, σ is too small and p_c is stalled: that is h_σ = 0.
        UpdatePath(_stepSizePath, p.StepSizePathRate, Samples.Recombine(Samples.Normals));
        var relativePathLength = VectorMath.Norm(_stepSizePath) / p.ExpectedNorm;
        var warmUp = Math.Sqrt(1 - Math.Pow(1 - p.StepSizePathRate, 2.0 * Iterations));
        var isSteady = relativePathLength < (1.4 + (2.0 / (N + 1))) * warmUp;
        UpdatePath(_covariancePath, p.CovariancePathRate, isSteady ? meanStep : new double[N]);

        // 3. Covariance: the rank-one update from p_c, and the rank-μ update from all samples.
        var varianceLoss = isSteady ? 0 : p.CovariancePathRate * (2 - p.CovariancePathRate);
        var decay = 1 - (p.RankOneRate * (1 - varianceLoss)) - (p.RankMuRate * p.SumOfWeights);
        _covariance.Update(decay, p.RankOneRate, _covariancePath, Samples.CovarianceWeights, Samples.Steps);

        // 4. Step size: σ grows if p_σ is longer than it would be under random selection.
        _stepSize *= Math.Exp(Math.Min(1, p.StepSizePathRate / p.StepSizeDamping * (relativePathLength - 1)));

        // 5. The decomposition takes n³ operations, so it waits until C has changed by about 1/n.
        var decompositionInterval = (int)Math.Ceiling(1 / (N * (p.RankOneRate + p.RankMuRate)));
        if (Iterations % decompositionInterval == 0)
        {
            _covariance.Decompose();
        }
    }

    private void UpdatePath(double[] path, double rate, double[] step)
    {
        VectorMath.Scale(path, 1 - rate);
        VectorMath.AddScaled(path, Math.Sqrt(rate * (2 - rate) * Parameters.EffectiveParents), step);
    }

    /// <summary>The lower bound on an integer's standard deviation of Marty, Hansen and others (2024).</summary>
    private void WidenDiscreteVariables()
    {
        var free = Box.FreeDimensions;
        if (Box.IsContinuous)
        {
            return;
        }

        var margin = Math.Min(MaxIntegerMargin, Parameters.EffectiveParents / N);
        for (var i = 0; i < free.Length; i++)
        {
            var minDeviation = margin * Box[free[i]].Step / Box[free[i]].Width;
            var widening = minDeviation / (_stepSize * Math.Sqrt(_covariance.Variance(i)));
            _widening[i] = widening is > 1 and < MaxWidening ? widening : 1;
        }
    }

    /// <summary>
    /// Follows the tutorial's criteria TolFun and Stagnation, over its window of 10 + 30n/λ generations.
    /// </summary>
    private bool HasStagnated(Score bestOfGeneration)
    {
        var window = 10 + (30 * N / _scores.Length);
        _recentBest.Enqueue(bestOfGeneration);
        if (_recentBest.Count < window)
        {
            return Best is null;
        }

        var best = _recentBest.Min();
        var worst = _recentBest.Max();
        _recentBest.Clear();

        var spread = worst.Cost - best.Cost;
        var hasShortSteps = _stepSize * VectorMath.MaxNorm(_covariance.Deviations) < SettledStepLength;
        HasSettled = hasShortSteps && Epsilon == 0 && worst.IsFeasible && spread <= SettledSpread * Math.Abs(best.Cost);
        var isBehind = HasSettled && RivalScore.IsFeasible && best.Cost - RivalScore.Cost > HopelessGap * spread;
        var isStalled = Epsilon == 0 && StalledGenerations > 120 + (3 * window);
        return isBehind || isStalled || AreWithinTolerance(best, worst);
    }

    private bool IsDegenerate()
    {
        var longest = 0.0;
        var shortest = double.PositiveInfinity;
        foreach (var deviation in _covariance.Deviations)
        {
            longest = Math.Max(longest, deviation);
            shortest = Math.Min(shortest, deviation);
        }

        var isWellConditioned = longest < MaxAxisRatio * shortest;
        return !isWellConditioned || _stepSize * longest is < MinStepLength or > MaxStepLength;
    }

    /// <summary>x = m + σ·y, mapped into the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToPoints(VectorBlock steps, VectorBlock points)
    {
        var ranges = Box.Ranges;
        var free = Box.FreeDimensions;
        if (free.Length < ranges.Length)
        {
            for (var d = 0; d < ranges.Length; d++)
            {
                points.Rows[d] = Vector512.Create(ranges[d].Low);
            }
        }

        for (var i = 0; i < free.Length; i++)
        {
            var unbounded = Vector512.Create(_mean[i]) + (_stepSize * _widening[i] * steps.Rows[i]);
            points.Rows[free[i]] = BoundaryTransform.ToBox(ranges[free[i]], unbounded);
        }
    }

    private void SetMean(double[] point)
    {
        foreach (var (i, d) in Box.FreeDimensions.Index())
        {
            _mean[i] = BoundaryTransform.FromBox(Box[d], point[d]);
        }
    }
}
