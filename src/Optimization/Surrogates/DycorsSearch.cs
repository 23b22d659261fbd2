using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Surrogates;

/// <summary>
/// DYCORS of Regis and Shoemaker (2013), a surrogate method for budgets too small for a population. It interpolates the
/// points so far, and draws many candidates around the best one. It then evaluates those with a low predicted value
/// that are far from all earlier points. The surrogate is fitted to ranks, so that constraints and invalid points count
/// too.
/// </summary>
[GenerateSerializer, Alias("surrogate-search")]
internal sealed class DycorsSearch(OptimizerSetup setup) : GenerationalOptimizer(setup)
{
    /// <summary>The work of a fit grows with the cube of the points.</summary>
    public const int MaxPoints = 160;

    public const int MaxDimensions = 40;

    /// <summary>The paper's initial σ, as a share of each range.</summary>
    private const double InitialRadius = 0.2;

    private const double MinRadius = InitialRadius / 200;
    private const int MinFailuresBeforeShrinking = 6;
    private const double MinPerturbationChance = 0.3;

    /// <summary>
    /// The weight of the predicted value against the distance. The chosen points cycle through these.
    /// </summary>
    private static readonly double[] ValueWeights = [0.95, 0.8, 0.99, 0.5];

    [Id(0)]
    private readonly List<ScoredPoint> _evaluated = [];

    /// <summary>The points of this generation. Empty while they are drawn at random.</summary>
    [Id(1)]
    private readonly List<double[]> _chosen = [];

    [Id(2)]
    private double _radius = InitialRadius;

    [Id(3)]
    private int _failures;

    protected override IEnumerable<double[]> Population => _evaluated.Select(point => point.Point);

    protected override int BeginGeneration()
    {
        _chosen.Clear();
        if (Iterations == 0 || Best is null)
        {
            // The linear tail needs n + 1 points.
            return Math.Max(VectorBlock.Lanes, Box.FreeDimensions.Length + 1);
        }

        var surrogate = FitSurrogate();
        var candidateCount = 100 + (20 * Box.FreeDimensions.Length);
        var candidates = Enumerable.Range(0, candidateCount).Select(_ => Perturb(Best.Point)).ToArray();
        var normalized = Array.ConvertAll(candidates, Normalize);
        var predictions = Array.ConvertAll(normalized, surrogate.Evaluate);
        while (_chosen.Count < Setup.PopulationSize)
        {
            var next = BestCandidate(
                predictions,
                ValueWeights[(_evaluated.Count + _chosen.Count) % ValueWeights.Length]
            );
            _chosen.Add(candidates[next]);
            for (var i = 0; i < predictions.Length; i++)
            {
                var distance = RbfInterpolant.Distance(normalized[i], normalized[next]);
                predictions[i].Distance = Math.Min(predictions[i].Distance, distance);
            }
        }

        return _chosen.Count;
    }

    protected override void Propose(int index, Span<double> point)
    {
        if (_chosen is [])
        {
            Box.Sample(point, Random);
        }
        else
        {
            _chosen[index].CopyTo(point);
        }
    }

    protected override void Observe(int index, in LaneResult result) => _evaluated.Add(result.ToScoredPoint());

    protected override void EndGeneration()
    {
        _failures = StalledGenerations > 1 ? _failures + _chosen.Count : 0;
        if (_failures >= Math.Max(MinFailuresBeforeShrinking, Box.FreeDimensions.Length))
        {
            _radius /= 2;
            _failures = 0;
        }

        HasConverged = _evaluated.Count >= MaxPoints || _radius < MinRadius;
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) => _evaluated.Add(suggestion);

    /// <summary>The candidate with the best weighted score of value and distance, each scaled to [0, 1].</summary>
    private static int BestCandidate((double Value, double Distance)[] predictions, double valueWeight)
    {
        var minValue = predictions.Min().Value;
        var valueRange = predictions.Max().Value - minValue + 1e-300;
        var maxDistance = predictions.Max(prediction => prediction.Distance);
        return Enumerable.Range(0, predictions.Length).MinBy(WeightedScore);

        double WeightedScore(int i)
        {
            var (value, distance) = predictions[i];
            if (distance == 0)
            {
                return double.PositiveInfinity;
            }

            return (valueWeight * (value - minValue) / valueRange) - ((1 - valueWeight) * distance / maxDistance);
        }
    }

    private RbfInterpolant FitSurrogate()
    {
        var ranking = ScoreRanking.Of([.. _evaluated.Select(point => point.Score)], Epsilon);
        var best = ranking[..Math.Min(ranking.Length, MaxPoints)];
        double[][] centers = [.. best.Select(i => Normalize(_evaluated[i].Point))];
        double[] values = [.. best.Select((_, rank) => (double)rank / best.Length)];
        return new RbfInterpolant(centers, values);
    }

    /// <summary>The dynamic coordinate search: fewer coordinates change as the run goes on.</summary>
    private double[] Perturb(double[] best)
    {
        double[] point = [.. best];
        var chance = Math.Max(MinPerturbationChance, 1 - ((double)_evaluated.Count / MaxPoints));
        var forced = Random.Pick(Box.FreeDimensions);
        foreach (var d in Box.FreeDimensions)
        {
            if (d == forced || Random.Chance(chance))
            {
                var sigma = Math.Max(_radius * Box[d].Width, Box[d].Step / 2);
                point[d] = Box[d].Reflect(point[d] + (Random.Normal() * sigma));
            }
        }

        return point;
    }

    /// <summary>
    /// Scales to the unit cube. Points that stand for the same values become equal, so none is tried twice.
    /// </summary>
    private double[] Normalize(double[] point) =>
        Array.ConvertAll(Box.FreeDimensions, d => (Box[d].Round(point[d]) - Box[d].Low) / Box[d].Width);
}
