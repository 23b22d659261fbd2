using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Noise;

/// <summary>
/// For each member of a portfolio, a running mean of the best points of its recent batches. An optimiser's points
/// scatter around its estimate of the optimum, so their mean is nearer to it than the luckiest of them (Polyak, 1990).
/// </summary>
[GenerateSerializer, Alias("recent-centroids")]
internal sealed class PortfolioMemberCentroids
{
    /// <summary>A mean reaches back over about this share of the member's evaluations.</summary>
    private const double WindowShare = 0.15;

    [Id(0)]
    private readonly List<RunningCentroid> _centroids = [];

    /// <summary>Only their real variables are averaged. All else is as in the latest point.</summary>
    public IEnumerable<PointWithOrigin> Points => _centroids.Select(centroid => centroid.Point);

    /// <param name="evaluations">What the batch of this point has cost.</param>
    public void Add(PointWithOrigin latest, long evaluations, SearchBox realValues)
    {
        var index = _centroids.FindIndex(centroid => centroid.Point.Origin == latest.Origin);
        if (index < 0)
        {
            _centroids.Add(new RunningCentroid(latest, evaluations));
            return;
        }

        var (earlier, earlierEvaluations) = _centroids[index];
        var total = earlierEvaluations + evaluations;
        var weight = Math.Min(1, evaluations / (WindowShare * total));
        double[] point = [.. latest.Scored.Point];
        foreach (var d in realValues.ContinuousDimensions)
        {
            point[d] = realValues[d].Clamp(VectorMath.Lerp(earlier.Scored.Point[d], point[d], weight));
        }

        var mean = latest with { Scored = latest.Scored with { Point = point }, Outputs = null };
        _centroids[index] = new RunningCentroid(mean, total);
    }

    /// <summary>The mean of one member, and the evaluations that the member has spent.</summary>
    [GenerateSerializer, Alias("recent-centroid")]
    internal sealed record RunningCentroid([property: Id(0)] PointWithOrigin Point, [property: Id(1)] long Evaluations);
}
