using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// Minimises a sum of squares from one point, by the trust-region form of Levenberg-Marquardt (Moré, 1978) with finite
/// differences. Each variable is scaled by its effect on the residuals, so neither units nor bounds matter. It does not
/// follow constraints, but it takes no step that increases their violation.
/// </summary>
[GenerateSerializer, Alias("levenberg-marquardt")]
public sealed class LevenbergMarquardt(OptimizerSetup setup, double[] start, int maxSteps)
    : GenerationalOptimizer(setup)
{
    /// <summary>The work of a step grows with the cube of the variables.</summary>
    public const int MaxVariables = 60;

    /// <summary>The most entries of a Jacobian, which a checkpoint may have to hold.</summary>
    public const int MaxEntries = 2_000_000;

    // The square root and the cube root of the machine epsilon, which balance rounding against truncation.
    private const double ForwardOffset = 1.5e-8;
    private const double CentralOffset = 6e-6;

    /// <summary>A smaller share of a variable would be lost in its own rounding.</summary>
    private const double MinRelativeOffset = 1e-13;

    /// <summary>
    /// A variable near 0 is stepped as if it explained this share of the residuals. Its offset then has an effect well
    /// above their rounding errors.
    /// </summary>
    private const double MinEffectShare = 1e-3;

    /// <summary>A predicted decrease below this share of the sum of squares ends the search.</summary>
    private const double MinRelativeDecrease = 1e-13;

    // The usual bounds on the ratio of actual to predicted decrease, for shrinking and for growing the trust region.
    private const double PoorAgreement = 0.25;
    private const double GoodAgreement = 0.75;

    /// <summary>A run that ends further than this share above a better run's cost is not refined.</summary>
    private const double MaxRelativeGap = 1e-3;

    private const int MaxRejections = 25;

    [Id(0)]
    private readonly int _maxSteps = maxSteps;

    /// <summary>Moré's scaling D: the largest norm that each column of the Jacobian has had.</summary>
    [Id(1)]
    private readonly double[] _columnNorms = new double[setup.Box.ContinuousDimensions.Length];

    /// <summary>A variable of a smaller magnitude is stepped as if it had this one.</summary>
    [Id(2)]
    private readonly double[] _minMagnitudes = new double[setup.Box.ContinuousDimensions.Length];

    [Id(3)]
    private double[] _candidate = start;

    [Id(4)]
    private Iterate? _current;

    [Id(5)]
    private Iterate? _trial;

    /// <summary>Null unless the Jacobian is being measured.</summary>
    [Id(6)]
    private FiniteDifferenceStencil? _stencil;

    [Id(7)]
    private GaussNewtonModel? _model;

    [Id(8)]
    private double _radius;

    [Id(9)]
    private bool _isCentral;

    [Id(10)]
    private int _steps;

    [Id(11)]
    private int _rejections;

    private Iterate Current => _current!;

    private int[] Dimensions => Box.ContinuousDimensions;

    public static bool Supports(SearchBox box, ProblemCriteria criteria) =>
        criteria is { SquaredTerms: > 0, IsNoisy: false }
        && box.ContinuousDimensions.Length is > 0 and <= MaxVariables
        && (long)box.ContinuousDimensions.Length * criteria.RowCount <= MaxEntries;

    protected override int BeginGeneration() => _stencil?.Size ?? 1;

    protected override void ProposeBlock(int first, int count, VectorBlock points)
    {
        if (_stencil is null)
        {
            points.Fill(lane: 0, _candidate);
        }
        else
        {
            _stencil.Propose(first, count, points);
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        if (_stencil is null)
        {
            _trial = new Iterate(result.Points.ToArray(result.Lane), result.Outputs.ToArray(result.Lane), result.Score);
        }
        else
        {
            _stencil.Observe(index, result);
        }
    }

    protected override void EndGeneration()
    {
        if (_stencil is not null)
        {
            BuildModel(_stencil.JacobianColumns(firstOutput: Setup.Criteria.OutputCount));
        }
        else if (_current is not null)
        {
            AcceptOrReject(_trial!);
        }
        else
        {
            _current = _trial!;
            HasConverged = !_current.Score.IsValid;
            MeasureJacobian();
        }
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    private double SumOfSquares(Iterate iterate)
    {
        var residuals = iterate.Outputs.AsSpan(Setup.Criteria.OutputCount);
        return VectorMath.Dot(residuals, residuals);
    }

    private void MeasureJacobian()
    {
        var relativeOffset = _isCentral ? CentralOffset : ForwardOffset;
        var offsets = new double[Dimensions.Length];
        foreach (var (i, d) in Dimensions.Index())
        {
            var magnitude = Math.Max(Math.Abs(Current.Point[d]), _minMagnitudes[i]);
            var size = magnitude > 0 ? magnitude : Box[d].UnitLength / 10;

            // A large value in a narrow range, such as a date, says nothing about how fast the residuals change.
            var offset = relativeOffset * Math.Min(size, Box[d].Width);
            offsets[i] = Math.Max(offset, MinRelativeOffset * size);
        }

        _stencil = new FiniteDifferenceStencil(Box, Current, offsets, _isCentral);
    }

    /// <param name="columns">For each variable, the derivatives of all residuals.</param>
    private void BuildModel(double[][] columns)
    {
        var residuals = Current.Outputs[Setup.Criteria.OutputCount..];
        var norms = Array.ConvertAll(columns, column => VectorMath.Norm(column));
        var largestEffect = Dimensions.Select((d, i) => norms[i] * Math.Abs(Current.Point[d])).Max();
        var residualScale = VectorMath.Norm(residuals) + largestEffect;
        foreach (var (i, d) in Dimensions.Index())
        {
            _minMagnitudes[i] = double.MinNumber(MinEffectShare * residualScale / norms[i], Box[d].UnitLength);
            _columnNorms[i] = Math.Max(_columnNorms[i], norms[i]);
            var downhillBound = VectorMath.Dot(columns[i], residuals) > 0 ? Box[d].Low : Box[d].High;
            var isFixed = norms[i] == 0 || Current.Point[d] == downhillBound;
            VectorMath.Scale(columns[i], isFixed ? 0 : 1 / _columnNorms[i]);
        }

        _stencil = null;
        _model = double.IsFinite(residualScale) ? new GaussNewtonModel(columns, residuals) : null;
        _radius = _radius > 0 ? _radius : residualScale;
        _rejections = 0;
        SetCandidate();
    }

    private void SetCandidate()
    {
        var step = _model?.Step(_radius) ?? new double[Dimensions.Length];
        _candidate = [.. Current.Point];
        foreach (var (i, d) in Dimensions.Index())
        {
            var change = step[i] / _columnNorms[i];
            _candidate[d] = Box[d].Clamp(_candidate[d] + (double.IsFinite(change) ? change : 0));
        }

        if (_candidate.AsSpan().SequenceEqual(Current.Point))
        {
            RefineOrStop();
        }
    }

    private void AcceptOrReject(Iterate trial)
    {
        double[] step = [.. Dimensions.Select((d, i) => (trial.Point[d] - Current.Point[d]) * _columnNorms[i])];
        var before = SumOfSquares(Current);
        var isAllowed = trial.Score.IsValid && trial.Score.Violation <= Current.Score.Violation;
        var actual = isAllowed ? before - SumOfSquares(trial) : double.NegativeInfinity;
        var predicted = _model!.PredictedDecrease(step);
        UpdateRadius(agreement: predicted > 0 ? actual / predicted : 0, VectorMath.Norm(step));
        if (actual > 0)
        {
            _current = trial;
            _steps++;
        }

        if (Math.Abs(predicted) <= MinRelativeDecrease * before || _steps >= _maxSteps || _rejections >= MaxRejections)
        {
            RefineOrStop();
        }
        else if (actual > 0)
        {
            MeasureJacobian();
        }
        else
        {
            _rejections++;
            SetCandidate();
        }
    }

    private void UpdateRadius(double agreement, double stepLength)
    {
        if (agreement is < PoorAgreement or double.NaN)
        {
            _radius = Math.Min(_radius, stepLength) / 4;
        }
        else if (agreement > GoodAgreement)
        {
            _radius = Math.Max(_radius, 2 * stepLength);
        }
    }

    /// <summary>Central differences give the last digits, which are worth having only for the best point.</summary>
    private void RefineOrStop()
    {
        var isBehindRival =
            RivalScore.IsFeasible && Current.Cost - RivalScore.Cost > MaxRelativeGap * Math.Abs(RivalScore.Cost);
        HasConverged = _isCentral || isBehindRival || _steps >= _maxSteps;
        _isCentral = true;
        _radius = 0;
        MeasureJacobian();
    }
}
