using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// Remembers the best local minima, and chooses where the next local search starts. That is a mix of multistart and of
/// basin hopping (Wales and Doye, 1997).
/// </summary>
[GenerateSerializer, Alias("basins")]
internal sealed class BasinHoppingStartSelector
{
    public const int MaxMinima = 12;

    /// <summary>Two minima within a hundredth of the unit length of each other are the same.</summary>
    private const double SameMinimumSquaredDistance = 1e-4;

    /// <summary>Two points within about 3% of the unit length of each other are taken to lie in one basin.</summary>
    private const double BasinSquaredRadius = 1e-3;

    /// <summary>A search that has come ten times nearer to a minimum than it began is heading for it.</summary>
    private const double SquaredApproachShare = 1e-2;

    // One uniform draw picks the kind of start: 45% are random and 25% near the best point. Once there are enough
    // minima, 22% are differential and 8% are centroids.
    private const double RandomStartBelow = 0.45;
    private const double DifferentialStartAbove = 0.7;
    private const double CentroidStartAbove = 0.92;

    private const int MinMinimaToCombine = 4;

    /// <summary>The radius of a hop is log-uniform between half the unit length and this share of that.</summary>
    private const double MinRadiusShare = 0.05;

    /// <summary>The best first.</summary>
    [Id(0)]
    private readonly List<ScoredPoint> _minima = [];

    /// <summary>The difference in cost between the two best minima. It is infinite until there are two.</summary>
    public double GapBetweenBestTwo =>
        _minima is [var best, var second, ..] ? second.Score.Cost - best.Score.Cost : double.PositiveInfinity;

    /// <summary>
    /// With discrete variables it is never assumed, since neighbouring values have minima of their own.
    /// </summary>
    public static bool AreInOneBasin(double[] one, double[] other, SearchBox box) =>
        box.IsContinuous && box.IsNearer(one, other, BasinSquaredRadius);

    public bool IsInBestBasin(double[] point, SearchBox box) =>
        _minima is [var best, ..] && AreInOneBasin(best.Point, point, box);

    /// <summary>Whether a local search has come so near to a known, better minimum that it would end there.</summary>
    public bool IsHeadingForKnownMinimum(double[] start, ScoredPoint reached, SearchBox box)
    {
        foreach (var minimum in _minima)
        {
            if (minimum.Score.Beats(reached.Score) && AreInOneBasin(minimum.Point, reached.Point, box))
            {
                var limit = SquaredApproachShare * box.SquaredDistance(minimum.Point, start);
                return box.IsNearer(minimum.Point, reached.Point, limit);
            }
        }

        return false;
    }

    /// <summary>Keeps a feasible minimum, unless it knows a better point at the same place.</summary>
    public void Add(ScoredPoint minimum, SearchBox box)
    {
        var same = _minima.Find(other => box.IsNearer(other.Point, minimum.Point, SameMinimumSquaredDistance));
        if (!minimum.Score.IsFeasible || same?.Score.Beats(minimum.Score) == true)
        {
            return;
        }

        _minima.Remove(same!);
        _minima.Insert(_minima.Count(other => other.Score.Beats(minimum.Score)), minimum);
        if (_minima.Count > MaxMinima)
        {
            _minima.RemoveAt(MaxMinima);
        }
    }

    public double[] NextStart(double[] best, SearchBox box, bool isConstrained, RandomStream random)
    {
        double[] point = [.. best];
        var draw = random.Next();
        if (draw < RandomStartBelow)
        {
            box.Sample(point, random);

            // A constrained local search fails from values of very different magnitudes.
            if (isConstrained && box.HasWideRange)
            {
                SampleAtOneMagnitude(point, box, random);
            }
        }
        else if (draw > CentroidStartAbove && _minima.Count >= MinMinimaToCombine)
        {
            MoveToCentroidOfMinima(point, box, random);
        }
        else if (draw > DifferentialStartAbove && _minima.Count >= MinMinimaToCombine)
        {
            AddDifferenceOfMinima(point, box, random);
        }
        else if (random.Chance(0.5))
        {
            PerturbAllVariables(point, box, random);
        }
        else
        {
            for (var changes = 1 + random.Below(3); changes > 0; changes--)
            {
                NeighborhoodMoves.PerturbVariable(point, random.Pick(box.FreeDimensions), box, random);
            }
        }

        return point;
    }

    private static void PerturbAllVariables(double[] point, SearchBox box, RandomStream random)
    {
        var radius = Math.Pow(MinRadiusShare, random.Next()) / 2;
        foreach (var d in box.ContinuousDimensions)
        {
            point[d] = box[d].Reflect(point[d] + (radius * box[d].UnitLength * random.Between(-1, 1)));
        }
    }

    /// <summary>
    /// Samples all wide ranges within one multiple of their scales, which is between a tenth and a hundred.
    /// </summary>
    private static void SampleAtOneMagnitude(double[] point, SearchBox box, RandomStream random)
    {
        var multiple = Math.Pow(10, random.Between(-1, 2));
        foreach (var d in box.FreeDimensions.Where(d => box[d].Scale > 0))
        {
            var range = box[d];
            var radius = multiple * range.Scale;
            point[d] = random.Between(range.Clamp(range.Anchor - radius), range.Clamp(range.Anchor + radius));
        }
    }

    /// <summary>
    /// Good minima tend to surround the best one (Boese, Kahng and Muddu, 1994), so this averages three or more.
    /// </summary>
    private void MoveToCentroidOfMinima(double[] point, SearchBox box, RandomStream random)
    {
        ScoredPoint[] minima = [.. _minima];
        random.Shuffle(minima);
        var count = 3 + random.Below(minima.Length - 2);
        foreach (var d in box.ContinuousDimensions)
        {
            point[d] = box[d].Clamp(minima.Take(count).Sum(minimum => minimum.Point[d] / count));
        }
    }

    /// <summary>
    /// Minima often lie on a lattice, so the step from one to another leads from a third to a fourth (Locatelli et al.,
    /// 2014). It is added to one of the three best.
    /// </summary>
    private void AddDifferenceOfMinima(double[] point, SearchBox box, RandomStream random)
    {
        var origin = _minima[random.Below(3)].Point;
        var (to, from) = random.PickTwo(_minima);
        var weight = random.Chance(0.5) ? 1 : 0.5;
        foreach (var d in box.FreeDimensions)
        {
            point[d] = box[d].Reflect(origin[d] + (weight * (to.Point[d] - from.Point[d])));
        }
    }
}
