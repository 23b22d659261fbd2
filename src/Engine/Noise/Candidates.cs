using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Noise;

/// <summary>The points among which a noisy search chooses its answer, and whether the outcome speaks against the search.</summary>
internal static class Candidates
{
    private const int RandomPoints = 8;

    /// <summary>With fewer evaluations, random points would take draws that the good candidates need.</summary>
    private const int MinAllowanceForRandomPoints = 10_000;

    // A fresh mean is a surprise if it is worse than expected by the sum of these: standard errors, standard
    // deviations, and a share of the expected cost.
    private const double SurprisingErrors = 4;
    private const double SurprisingDeviations = 0.1;
    private const double SurprisingShare = 1e-3;

    /// <summary>No search has such an evaluation, so it marks the random points.</summary>
    private const long NoNumber = -1;

    /// <summary>
    /// The shortlist, and centroids of its best few. Its points are scattered around the optimum by luck, so their
    /// centroid is often nearer to it than any of them. The more promising candidates come first.
    /// </summary>
    /// <param name="best">Stands in for an empty shortlist.</param>
    public static List<Find> Of(Resampler resampler, Find best, Box realValues, Goals goals, long allowance)
    {
        List<Find> listed = [.. resampler.Shortlist.Finds.DefaultIfEmpty(best)];
        var hasReals = realValues.Smooth is not [];
        var centroids = new[] { listed.Count, listed.Count / 2, listed.Count / 4 }
            .Where(count => count > 1 && hasReals)
            .Select(count => Centroid(listed[..count], realValues));
        var recent = resampler.Centroids.Finds.Where(find => find.Origin.Member is not (Member.Start or Member.Sample));
        var hasRandomPoints = hasReals && goals.Conditions is [] && allowance >= MinAllowanceForRandomPoints;
        var random = hasRandomPoints ? Scatter(listed[0], realValues) : [];
        return [listed[0], .. recent.TakeLast(Shortlist.Size), .. centroids, .. listed.Skip(1), .. random];
    }

    /// <summary>
    /// Whether a random point has won, or the answer is far worse than the shortlist had allowed for. Both happen when
    /// large losses are so rare that the few draws of each point miss them.
    /// </summary>
    /// <param name="selected">The winner, before its fresh draws.</param>
    /// <param name="answer">The same, with them.</param>
    public static bool ShowSearchWasMisled(Find selected, Find answer, Shortlist shortlist)
    {
        if (answer.Estimate is not { StandardErrors: [> 0 and var error, ..], Draws: var draws } || !shortlist.Finds.Any())
        {
            return selected.Number == NoNumber;
        }

        var expected = shortlist.First.Cautious.Cost;
        var margin = (SurprisingErrors * error)
            + (SurprisingDeviations * error * Math.Sqrt(draws))
            + (SurprisingShare * Math.Abs(expected));
        return selected.Number == NoNumber || answer.Trial.Score.Cost > expected + margin;
    }

    private static Find Centroid(List<Find> finds, Box realValues)
    {
        double[] point = [.. finds[0].Trial.Point];
        foreach (var d in realValues.Smooth)
        {
            point[d] = realValues[d].Clamp(finds.Sum(find => find.Trial.Point[d] / finds.Count));
        }

        return new Find(finds[0].Trial with { Point = point }, finds[0].Number, finds[0].Origin);
    }

    /// <summary>The point, with its real variables drawn anew.</summary>
    private static IEnumerable<Find> Scatter(Find find, Box realValues)
    {
        var random = new RandomStream(seed: (ulong)find.Number);
        var drawn = new double[realValues.Dimensions];
        for (var i = 0; i < RandomPoints; i++)
        {
            realValues.Draw(drawn, random);
            double[] point = [.. find.Trial.Point];
            Array.ForEach(realValues.Smooth, d => point[d] = drawn[d]);
            yield return new Find(find.Trial with { Point = point }, NoNumber, new Origin(Member.Sample));
        }
    }
}
