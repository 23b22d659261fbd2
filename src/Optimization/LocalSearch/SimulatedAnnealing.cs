using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// One run of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) with the <see cref="NeighborhoodMoves"/>. A
/// generation tries several neighbours of the current point. If more than one improves on it, the next generation tries
/// their changes together. Constraints enter as a penalty, which adapts so that about half of the points are feasible.
/// </summary>
/// <param name="start">Null to begin at a random point.</param>
/// <param name="evaluations">The number of evaluations over which it cools.</param>
/// <param name="initialTemperature">
/// As a share of the typical change of cost in one move. With 0 it is a descent, which never accepts a worse point.
/// </param>
[GenerateSerializer, Alias("annealing")]
internal class SimulatedAnnealing(OptimizerSetup setup, double[]? start, long evaluations, double initialTemperature)
    : GenerationalOptimizer(setup)
{
    /// <summary>The final temperature, as a share of the initial one.</summary>
    private const double FinalTemperatureShare = 0.01;

    /// <summary>
    /// The factor by which the penalty changes in a generation. It is slow beside the walk that it steers.
    /// </summary>
    private const double PenaltyStep = 1.005;
    private const double InitialPenalty = 10;
    private const double MinPenalty = 1e-6;
    private const double MaxPenalty = 1e9;

    /// <summary>The factor by which the running median moves towards each change of cost.</summary>
    private const double MedianStep = 1.05;
    private const double MaxCostChange = 1e300;

    /// <summary>A descent in continuous variables ends once another run is ahead by this share of the cost.</summary>
    private const double MaxRelativeGap = 1e-2;

    [Id(0)]
    private readonly long _coolingEvaluations = evaluations;

    [Id(1)]
    private readonly double _initialTemperature = initialTemperature;

    [Id(2)]
    private ScoredPoint? _current;

    /// <summary>The best of this generation's accepted neighbours.</summary>
    [Id(3)]
    private ScoredPoint? _next;

    /// <summary>The first point of the next generation: the start, or several improvements combined.</summary>
    [Id(4)]
    private double[]? _candidate = start;

    /// <summary>
    /// The current point with the changes of all neighbours that have improved on it in this generation.
    /// </summary>
    [Id(5)]
    private double[]? _combined;

    [Id(6)]
    private int _improvements;

    /// <summary>A running median of how much a move changes the cost.</summary>
    [Id(7)]
    private double _typicalChange;

    [Id(8)]
    private long _evaluations;

    /// <summary>The cost of a unit of violation, in typical changes.</summary>
    [Id(9)]
    private double _penalty = InitialPenalty;

    /// <summary>Whether the start, or a combination of improvements, has a generation to itself.</summary>
    protected virtual bool TriesCandidateAlone => true;

    private double Temperature =>
        _typicalChange
        * _initialTemperature
        * Math.Pow(FinalTemperatureShare, (double)_evaluations / _coolingEvaluations);

    /// <summary>Whether a new descent from the rival's point would do better than this one.</summary>
    private bool IsOutdated =>
        _initialTemperature == 0
        && Box.IsContinuous
        && RivalScore.IsFeasible
        && _current?.Score.Cost - RivalScore.Cost > MaxRelativeGap * Math.Abs(RivalScore.Cost);

    protected override int BeginGeneration() =>
        _candidate is not null && TriesCandidateAlone ? 1 : Setup.PopulationSize;

    protected override void Propose(int index, Span<double> point)
    {
        if (_candidate is not null && index == 0)
        {
            _candidate.CopyTo(point);
        }
        else if (_current is null)
        {
            Box.Sample(point, Random);
        }
        else
        {
            _current.Point.CopyTo(point);
            Perturb(point);
        }
    }

    /// <summary>Changes the point into one of its neighbours.</summary>
    protected virtual void Perturb(Span<double> point) => NeighborhoodMoves.Perturb(point, Box, Random);

    protected override void Observe(int index, in LaneResult result)
    {
        _evaluations++;
        if (_current is not null && EnergyChange(_current.Score, result.Score) < 0 && Box.Permutations is [])
        {
            Combine(result, _current.Point);
        }

        if (Accepts(result.Score) && (_next is null || EnergyChange(_next.Score, result.Score) < 0))
        {
            _next = result.ToScoredPoint();
        }
    }

    protected override void EndGeneration()
    {
        _current = _next ?? _current;
        _candidate = _improvements > 1 ? _combined : null;
        _next = null;
        _combined = null;
        _improvements = 0;

        var penalty = _current?.Score.IsFeasible == true ? _penalty / PenaltyStep : _penalty * PenaltyStep;
        _penalty = Math.Clamp(penalty, MinPenalty, MaxPenalty);

        var stalledEvaluations = (long)StalledGenerations * Setup.PopulationSize;
        var hasCooled = _evaluations >= _coolingEvaluations && stalledEvaluations > _coolingEvaluations / 10;
        HasConverged = hasCooled || IsOutdated;
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion)
    {
        if (_current is null || Beats(suggestion.Score, _current.Score))
        {
            _current = suggestion;
        }
    }

    /// <summary>
    /// How much worse the second score is than the first. In a descent, no cost makes up for a violation.
    /// </summary>
    private double EnergyChange(Score from, Score to)
    {
        if (_initialTemperature > 0 && _typicalChange > 0 && to.IsValid)
        {
            return to.Cost - from.Cost + (_penalty * _typicalChange * (to.Violation - from.Violation));
        }

        return from.Relax(Epsilon).CompareTo(to.Relax(Epsilon)) switch
        {
            < 0 => double.PositiveInfinity,
            0 => 0,
            > 0 => -1,
        };
    }

    /// <summary>The Metropolis criterion.</summary>
    private bool Accepts(Score score)
    {
        if (_current is null || !score.IsValid)
        {
            return score.IsValid;
        }

        UpdateTypicalChange(Math.Abs(score.Cost - _current.Score.Cost));
        var change = EnergyChange(_current.Score, score);
        if (change <= 0)
        {
            return true;
        }

        var mayClimb = _initialTemperature > 0 && _candidate is null;
        return mayClimb && change < -Temperature * Math.Log(1 - Random.Next());
    }

    private void UpdateTypicalChange(double change)
    {
        if (change is > 0 and < MaxCostChange)
        {
            var factor = change > _typicalChange ? MedianStep : 1 / MedianStep;
            _typicalChange = _typicalChange == 0 ? change : _typicalChange * factor;
        }
    }

    private void Combine(in LaneResult improvement, double[] current)
    {
        _combined ??= [.. current];
        _improvements++;
        for (var d = 0; d < current.Length; d++)
        {
            var x = improvement.Points[improvement.Lane, d];
            if (x != current[d])
            {
                _combined[d] = x;
            }
        }
    }
}
