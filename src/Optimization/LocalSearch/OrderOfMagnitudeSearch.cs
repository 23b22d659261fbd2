using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// Improves one point by changing variables over many orders of magnitude. That finds an optimum which lies in a
/// millionth of a range, where a linear search sees only a plateau. It changes the variables whose range is wide or
/// whose value is small, and those that its first generation shows to have no effect.
/// </summary>
[GenerateSerializer, Alias("scale-search")]
internal sealed class OrderOfMagnitudeSearch(OptimizerSetup setup, ScoredPoint start) : GenerationalOptimizer(setup)
{
    /// <summary>How far it looks below a variable's scale. That reaches from 1 down to femtofarads.</summary>
    private const double DecadesBelow = 15;

    private const int GenerationsPerVariable = 6;
    private const int MaxGenerations = 200;

    /// <summary>The share of its range by which a variable is moved to see whether it has any effect.</summary>
    private const double ProbeShare = 0.05;

    /// <summary>The dimensions that it changes.</summary>
    [Id(0)]
    private readonly List<int> _chosen = [.. Candidates(setup.Box).Where(d => Needs(setup.Box[d], start.Point[d]))];

    /// <summary>The dimensions that the first generation tests for an effect.</summary>
    [Id(1)]
    private readonly int[] _probed = [.. Candidates(setup.Box).Where(d => !Needs(setup.Box[d], start.Point[d]))];

    [Id(2)]
    private readonly double _startCost = start.Score.Cost;

    [Id(3)]
    private ScoredPoint _current = start;

    /// <summary>Whether this run has scored the current point itself, so that its violation is normalised.</summary>
    [Id(4)]
    private bool _hasScore;

    /// <summary>The ways in which the variables of one point change.</summary>
    private enum MagnitudeMutation
    {
        IndependentMagnitudes,
        CommonMagnitude,
        CommonFactor,
        SmallRelativeStep,
    }

    private bool IsProbing => Iterations == 0;

    /// <summary>The dimensions whose range spans several orders of magnitude.</summary>
    public static IEnumerable<int> Candidates(SearchBox box) =>
        box.FreeDimensions.Where(d => box[d].Kind != CoordinateKind.RandomKey && box[d].IsSmall(box[d].Anchor));

    public static bool Needs(CoordinateRange range, double x) => range.Scale > 0 || range.IsSmall(x);

    protected override int BeginGeneration() => IsProbing ? 1 + _probed.Length : VectorBlock.Lanes;

    protected override void Propose(int index, Span<double> point)
    {
        _current.Point.CopyTo(point);
        if (!IsProbing)
        {
            Mutate(point);
        }
        else if (index < _probed.Length)
        {
            var d = _probed[index];
            point[d] = Box[d].Reflect(point[d] + (ProbeShare * Box[d].Width));
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        if (IsProbing && index < _probed.Length)
        {
            if (result.Score.Cost == _startCost && Setup.Criteria.Constraints is [])
            {
                _chosen.Add(_probed[index]);
            }
        }
        else if (!_hasScore || !_current.Score.Beats(result.Score))
        {
            // A tie is accepted too, so that it can cross a plateau on which two variables must change.
            _current = result.ToScoredPoint();
            _hasScore = true;
        }
    }

    protected override void EndGeneration() =>
        HasConverged =
            _chosen is [] || Iterations > Math.Min(GenerationsPerVariable * (1 + _chosen.Count), MaxGenerations);

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    /// <param name="depth">From 0 for the farther bound to 1 for the smallest magnitude that is searched.</param>
    private static double MagnitudeAt(CoordinateRange range, double depth)
    {
        if (range.Kind != CoordinateKind.Continuous)
        {
            return Math.Pow(range.MaxMagnitude, 1 - depth);
        }

        var decadesAbove = range.Scale > 0 ? Math.Log10(range.MaxMagnitude) - Math.Log10(range.Scale) : 0;
        return range.MaxMagnitude * PowerOfTen(-depth * (decadesAbove + DecadesBelow));
    }

    /// <summary>Quicker than <see cref="Math.Pow"/>.</summary>
    private static double PowerOfTen(double exponent) => Math.Exp(exponent * Math.Log(10));

    private void Mutate(Span<double> point)
    {
        if (_chosen is [])
        {
            return;
        }

        var forced = Random.Pick(_chosen);
        var chanceOfOthers = Random.Pick<double>([0, 0, 0.5, 1]);
        var mutation = (MagnitudeMutation)Random.Below(4);
        var depth = Random.Next();
        var factor = PowerOfTen(2 * Random.Normal());
        var relativeStep = PowerOfTen(-6 * depth);
        foreach (var d in _chosen)
        {
            if (d != forced && (chanceOfOthers == 0 || !Random.Chance(chanceOfOthers)))
            {
                continue;
            }

            var range = Box[d];
            var offset = point[d] - range.Anchor;
            var newOffset = mutation switch
            {
                MagnitudeMutation.IndependentMagnitudes => RandomSign(range) * MagnitudeAt(range, Random.Next()),
                MagnitudeMutation.CommonMagnitude => RandomSign(range) * MagnitudeAt(range, depth),
                MagnitudeMutation.CommonFactor => offset * factor,
                _ => offset * (1 + (Random.Normal() * relativeStep)),
            };
            point[d] = range.Clamp(range.Anchor + newOffset);
        }
    }

    /// <summary>A direction in which the range extends from its anchor.</summary>
    private double RandomSign(CoordinateRange range) =>
        range.Anchor == range.High || (range.Anchor > range.Low && Random.Chance(0.5)) ? -1 : 1;
}
