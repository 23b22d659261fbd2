using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// Sequential quadratic programming (Han, 1977; Powell, 1978) from one point, in the continuous variables and with
/// finite differences. Each iteration measures the gradients, takes a direction from the <see cref="SqpModel"/>, and
/// backtracks along it until the merit function falls. Without constraints it is the L-BFGS method.
/// </summary>
/// <remarks>
/// Slaves make millions of short runs, and every garbage collection stops all cores. So this class avoids LINQ and
/// closures.
/// </remarks>
[GenerateSerializer, Alias("descent")]
internal sealed class SqpSearch(OptimizerSetup setup, double[] start) : GenerationalOptimizer(setup)
{
    private const int MaxBacktracks = 10;

    /// <summary>
    /// After this many steps in a row that gain next to nothing, the differences are taken to be too rough.
    /// </summary>
    private const int MaxSlowSteps = 3;

    // Lengths of steps, in the unit length of each range.
    private const double MinStep = 1e-14;
    private const double MinPreciseStep = 1e-12;
    private const double MaxFiniteStep = 1e100;
    private const double InitialStepLimit = 0.2;
    private const double MinStepLimit = 1e-4;
    private const double MinStepLimitOfNewScheme = 0.1;

    /// <summary>
    /// A step this short that makes the point feasible is accepted, whatever the merit function says.
    /// </summary>
    private const double MaxRestoringStep = 1e-6;

    /// <summary>The Armijo condition: a step must give this share of the decrease that the model predicts.</summary>
    private const double SufficientDecrease = 1e-4;

    // The usual safeguards on the factor by which a line search shortens its step.
    private const double MinBacktrackFactor = 0.1;
    private const double MaxBacktrackFactor = 0.5;

    // A step is slow if it gains under these shares of the cost, or of the distance to a better run's cost.
    private const double MinRelativeGain = 1e-13;
    private const double MinShareOfGap = 1e-3;

    /// <summary>A run that ends further than this share above a better run's cost is not refined.</summary>
    private const double MaxRelativeGap = 1e-4;

    /// <summary>A function on which fine differences have led to this many steps is taken to be smooth.</summary>
    private const int StepsThatShowSmoothness = 3;

    /// <summary>
    /// Each scheme is tried when the one before it finds no descent. The offsets of the first two are near the square
    /// root and the cube root of the machine epsilon. The larger offsets reach across the plateaus that a simulator
    /// makes by rounding its outputs.
    /// </summary>
    private static readonly DifferenceScheme[] Schemes =
    [
        new(Offset: 3e-8, MinStep: 3e-11, IsCentral: false),
        new(Offset: 5e-6, MinStep),
        new(Offset: 2e-2, MinStep: 2e-5, IsWide: true),
        new(Offset: 2e-3, MinStep: 2e-6, IsWide: true),
        new(Offset: 2e-4, MinStep: 2e-7, IsWide: true),
    ];

    [Id(0)]
    private readonly SqpModel _model = new(setup.Box, setup.Criteria.Constraints);

    /// <summary>The point to try next, unless gradients are being measured.</summary>
    [Id(1)]
    private double[] _candidate = start;

    /// <summary>Null unless gradients are being measured.</summary>
    [Id(2)]
    private FiniteDifferenceStencil? _stencil;

    [Id(3)]
    private Iterate? _current;

    [Id(4)]
    private Iterate? _trial;

    [Id(5)]
    private double[] _direction = [];

    /// <summary>α: the share of the direction that is being tried.</summary>
    [Id(6)]
    private double _stepShare;

    /// <summary>The longest step with which a line search begins.</summary>
    [Id(7)]
    private double _stepLimit = InitialStepLimit;

    [Id(8)]
    private double[]? _lastStep;

    [Id(9)]
    private int _backtracks;

    /// <summary>An index into <see cref="Schemes"/>.</summary>
    [Id(10)]
    private int _scheme;

    [Id(11)]
    private int _steps;

    [Id(12)]
    private int _slowSteps;

    /// <summary>Null unless it comes from <see cref="CreatePrecise"/>.</summary>
    [Id(13)]
    private double? _costRoundingError;

    /// <summary>The current iterate. It exists once the start has been evaluated.</summary>
    public Iterate Current => _current!;

    private bool IsPrecise => _costRoundingError is not null;

    private int MaxSteps => 200 + (20 * Box.ContinuousDimensions.Length);

    /// <summary>
    /// The longest step that stays in the box. Steps are measured in each range's unit length, which is its width
    /// unless its bounds stand for "no limit".
    /// </summary>
    private double MaxStepLimit
    {
        get
        {
            var limit = 1.0;
            foreach (var d in Box.ContinuousDimensions)
            {
                limit = Math.Max(limit, Box[d].Width / Box[d].UnitLength);
            }

            return limit;
        }
    }

    /// <summary>
    /// A search for the location of a minimum rather than its cost. Comparing costs locates a minimum to eight digits,
    /// and central differences locate it to eleven. So this search takes the step that its model proposes even if the
    /// gain is smaller than the cost's rounding error.
    /// </summary>
    /// <param name="stepLimit">The longest first step.</param>
    public static SqpSearch CreatePrecise(
        OptimizerSetup setup,
        double[] start,
        double stepLimit,
        double costRoundingError
    ) =>
        new(setup, start)
        {
            _costRoundingError = costRoundingError,
            _scheme = 1,
            _stepLimit = stepLimit,
        };

    public static bool Supports(SearchBox box, ProblemCriteria criteria) =>
        !criteria.IsNoisy
        && box.ContinuousDimensions is not []
        && SqpModel.Supports(box.ContinuousDimensions.Length, criteria.Constraints.Length);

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
        _trial = _stencil is null ? Iterate.From(result, Setup.Criteria) : null;
        _stencil?.Observe(index, result);
    }

    protected override void EndGeneration()
    {
        if (_stencil is not null)
        {
            _model.Update(_stencil.Gradients(), _lastStep, _stepShare);
            _stencil = null;
            _lastStep = null;
            BeginLineSearch();
        }
        else if (_current is not null)
        {
            ContinueLineSearch(_trial!);
        }
        else
        {
            _current = _trial;
            HasConverged = !_trial!.Score.IsValid;
            MeasureGradients();
        }
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    private void MeasureGradients()
    {
        var scheme = Schemes[_scheme];
        var offsets = new double[Box.ContinuousDimensions.Length];
        for (var i = 0; i < offsets.Length; i++)
        {
            var d = Box.ContinuousDimensions[i];
            offsets[i] = scheme.OffsetAt(Math.Abs(Current.Point[d]), Box[d].UnitLength);
        }

        _stencil = new FiniteDifferenceStencil(Box, Current, offsets, scheme.IsCentral);
    }

    private void BeginLineSearch()
    {
        var direction = _model.Step(Current);
        var length = direction is null ? 0 : VectorMath.MaxNorm(direction);
        var isUsable = length is > MinStep and < MaxFiniteStep && !(IsPrecise && length < MinPreciseStep);
        if (direction is null || !isUsable)
        {
            ChangeSchemeOrStop();
            return;
        }

        _direction = direction;
        _stepShare = Math.Min(1, _stepLimit / length);
        _backtracks = 0;
        SetCandidate(_direction);
    }

    private void SetCandidate(double[] direction)
    {
        _candidate = [.. Current.Point];
        for (var i = 0; i < direction.Length; i++)
        {
            var d = Box.ContinuousDimensions[i];
            var x = _candidate[d] + (_stepShare * direction[i] * Box[d].UnitLength);
            _candidate[d] = SnapToBounds(x, Box[d]);
        }
    }

    /// <summary>A precise search also moves a coordinate onto a bound that it has all but reached.</summary>
    private double SnapToBounds(double x, in CoordinateRange range)
    {
        var margin = IsPrecise ? MinPreciseStep * range.UnitLength : 0;
        if (x < range.Low + margin)
        {
            return range.Low;
        }

        return x > range.High - margin ? range.High : x;
    }

    private void ContinueLineSearch(Iterate trial)
    {
        var step = StepTo(trial);
        var merit = _model.Merit(Current.Outputs);
        var predicted = merit - _model.Merit(_model.PredictOutputs(Current.Outputs, step));
        var actual = trial.Score.IsValid ? merit - _model.Merit(trial.Outputs) : double.NegativeInfinity;

        var decreasesEnough = actual > 0 && actual >= SufficientDecrease * predicted;
        var isLostInRounding = Math.Max(predicted, -actual) * _model.CostUnit <= _costRoundingError;
        var restoresFeasibility =
            trial.Score.IsFeasible && !Current.Score.IsFeasible && VectorMath.MaxNorm(step) < MaxRestoringStep;
        if (decreasesEnough || isLostInRounding || restoresFeasibility)
        {
            Accept(trial, step, actual * _model.CostUnit);
            return;
        }

        _backtracks++;
        if (TryCorrectFullStep(trial, step))
        {
            return;
        }

        if (_backtracks < MaxBacktracks && VectorMath.MaxNorm(step) > Schemes[_scheme].MinStep)
        {
            // The minimum of the parabola that has the predicted slope and passes through the merit that was found.
            var minimum = predicted / (2 * (predicted - actual));
            _stepShare *= minimum > MinBacktrackFactor ? Math.Min(minimum, MaxBacktrackFactor) : MinBacktrackFactor;
            SetCandidate(_direction);
        }
        else
        {
            ChangeSchemeOrStop();
        }
    }

    /// <summary>A full step may fail only because the constraints are curved, which is the Maratos effect.</summary>
    private bool TryCorrectFullStep(Iterate trial, double[] step)
    {
        if (_backtracks != 1 || _stepShare != 1 || !trial.Score.IsValid)
        {
            return false;
        }

        var corrected = _model.SecondOrderCorrection(Current, step, trial);
        if (corrected is null || !double.IsFinite(VectorMath.MaxNorm(corrected)))
        {
            return false;
        }

        SetCandidate(corrected);
        return true;
    }

    private double[] StepTo(Iterate trial)
    {
        var step = new double[Box.ContinuousDimensions.Length];
        for (var i = 0; i < step.Length; i++)
        {
            var d = Box.ContinuousDimensions[i];
            step[i] = (trial.Point[d] - Current.Point[d]) / Box[d].UnitLength;
        }

        return step;
    }

    private void Accept(Iterate trial, double[] step, double gain)
    {
        var length = VectorMath.MaxNorm(step);
        var limit = _backtracks == 0 ? Math.Max(_stepLimit, 2 * length) : 4 * length;
        _stepLimit = Math.Clamp(limit, IsPrecise ? InitialStepLimit : MinStepLimit, MaxStepLimit);
        _current = trial;
        _lastStep = step;
        _steps++;

        var gap = RivalScore.IsFeasible ? trial.Cost - RivalScore.Cost : 0;
        var minGain = _costRoundingError ?? Math.Max(MinRelativeGain * Math.Abs(trial.Cost), MinShareOfGap * gap);
        _slowSteps = gain <= minGain ? _slowSteps + 1 : 0;

        // BFGS needs about one step for each variable to settle, and a precise search sees no gain during those.
        var maxSlowSteps = MaxSlowSteps + (IsPrecise ? Box.ContinuousDimensions.Length - 1 : 0);
        if (_slowSteps >= maxSlowSteps || _steps > MaxSteps)
        {
            ChangeSchemeOrStop();
        }
        else
        {
            MeasureGradients();
        }
    }

    private void ChangeSchemeOrStop()
    {
        HasConverged = !IsNextSchemeWorthTrying();
        if (!HasConverged)
        {
            _scheme++;
            _slowSteps = 0;
            _lastStep = null;
            _stepLimit = Math.Max(_stepLimit, MinStepLimitOfNewScheme);
            if (Schemes[_scheme].IsWide)
            {
                _model.ResetHessian();
            }
        }

        MeasureGradients();
    }

    private bool IsNextSchemeWorthTrying()
    {
        if (IsPrecise || _scheme + 1 == Schemes.Length)
        {
            return false;
        }

        if (_steps < StepsThatShowSmoothness)
        {
            return true;
        }

        var isWorse =
            !Current.Score.IsFeasible || Current.Cost - RivalScore.Cost > MaxRelativeGap * Math.Abs(RivalScore.Cost);
        var isBehindRival = RivalScore.IsFeasible && isWorse;
        var wouldTurnWide = Schemes[_scheme + 1].IsWide && !Schemes[_scheme].IsWide;
        return !isBehindRival && !wouldTurnWide;
    }

    /// <summary>One way to take finite differences.</summary>
    /// <param name="Offset">A share of the variable's magnitude, or in a wide scheme of its unit length.</param>
    /// <param name="MinStep">The gradients say nothing about steps shorter than this.</param>
    private sealed record DifferenceScheme(double Offset, double MinStep, bool IsCentral = true, bool IsWide = false)
    {
        /// <summary>A variable near 0 is stepped as if it had this share of its unit length.</summary>
        private const double MinMagnitudeShare = 1e-3;

        /// <summary>A smaller share of a variable would be lost in its own rounding.</summary>
        private const double MinRelativeOffset = 1e-12;

        public double OffsetAt(double magnitude, double unitLength)
        {
            if (IsWide)
            {
                return Offset * unitLength;
            }

            var size = Math.Clamp(magnitude, MinMagnitudeShare * unitLength, unitLength);
            return Math.Max(Offset * size, MinRelativeOffset * magnitude);
        }
    }
}
