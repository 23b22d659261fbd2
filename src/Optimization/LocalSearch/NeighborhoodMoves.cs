using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>Small random changes to a point, each of a type that suits its variable.</summary>
internal static class NeighborhoodMoves
{
    /// <summary>
    /// The chance that a discrete variable changes alone. A limit on a sum often allows only pairs of changes.
    /// </summary>
    private const double SingleChangeChance = 0.4;

    private const int MaxTriesForPartner = 20;

    /// <summary>A continuous step is between a whole range and this many decades less, and mostly long.</summary>
    private const double StepDecades = 4;

    /// <summary>
    /// Squeezes each part of a rotated segment, so that the two keys which become adjacent stay distinct.
    /// </summary>
    private const double Squeeze = 0.99;

    /// <summary>Changes one variable, or two discrete ones.</summary>
    public static void Perturb(Span<double> point, SearchBox box, RandomStream random)
    {
        if (box.FreeDimensions is [])
        {
            return;
        }

        var d = random.Pick(box.FreeDimensions);
        var partner = random.Pick(box.FreeDimensions);
        if (box[d].Kind != CoordinateKind.Discrete || d == partner || random.Chance(SingleChangeChance))
        {
            PerturbVariable(point, d, box, random);
            return;
        }

        // To swap two equal values would change nothing.
        for (var tries = 0; tries < MaxTriesForPartner && HaveSameRangeAndValue(point, d, partner, box); tries++)
        {
            partner = random.Pick(box.FreeDimensions);
        }

        if (box[d] == box[partner] && random.Chance(0.5))
        {
            (point[d], point[partner]) = (point[partner], point[d]);
            return;
        }

        PerturbVariable(point, d, box, random);
        PerturbVariable(point, partner, box, random);
    }

    /// <summary>
    /// Changes the variable of one dimension, by a step whose length spans several orders of magnitude.
    /// </summary>
    public static void PerturbVariable(Span<double> point, int d, SearchBox box, RandomStream random)
    {
        var range = box[d];
        if (range.Kind == CoordinateKind.RandomKey)
        {
            var (first, count) = box.Permutations.Last(keys => keys.First <= d);
            Reorder(point.Slice(first, count), d - first, random);
        }
        else if (range.Step > 0)
        {
            point[d] = StepInteger(range.Round(point[d]), range, random);
        }
        else
        {
            var unitLength = (range with { Scale = range.ExpectedScaleAt(point[d]) }).UnitLength;
            var depth = random.Next();
            var radius = unitLength * Math.Exp(-StepDecades * depth * depth * Math.Log(10));
            point[d] = range.Reflect(point[d] + (radius * random.Between(-1, 1)));
        }
    }

    private static bool HaveSameRangeAndValue(Span<double> point, int d, int other, SearchBox box) =>
        box[d] == box[other] && box[d].Round(point[d]) == box[d].Round(point[other]);

    /// <summary>Most steps are of 1, and a few go as far as the bound.</summary>
    private static double StepInteger(double value, in CoordinateRange range, RandomStream random)
    {
        var min = range.Low + (range.Step / 2);
        var max = range.High - (range.Step / 2);
        var direction = value == min || (value != max && random.Chance(0.5)) ? 1 : -1;
        var room = direction > 0 ? max - value : value - min;
        var length = Math.Floor(Math.Pow(room + 1, Math.Pow(random.Next(), 2)));
        return value + (direction * Math.Min(room, length));
    }

    /// <summary>
    /// The moves of routing and scheduling, made on random keys: insert an item elsewhere, swap two, reverse a segment
    /// (2-opt, with twice the chance of the others), or exchange the two parts of a segment (Or-opt).
    /// </summary>
    private static void Reorder(Span<double> keys, int item, RandomStream random)
    {
        var other = (item + 1 + random.Below(keys.Length - 1)) % keys.Length;
        var from = Math.Min(keys[item], keys[other]);
        var to = Math.Max(keys[item], keys[other]);
        var move = random.Below(5);
        var cut = random.Between(from, to);
        if (move == 0 || from == to)
        {
            keys[item] = random.Next();
            return;
        }

        if (move == 1)
        {
            (keys[item], keys[other]) = (keys[other], keys[item]);
            return;
        }

        var reverses = move < 4;
        foreach (ref var key in keys)
        {
            if (from <= key && key <= to)
            {
                key = Math.Clamp(reverses ? from + to - key : Rotate(key), from, to);
            }
        }

        double Rotate(double key) => key <= cut ? to - (Squeeze * (cut - key)) : from + (Squeeze * (key - cut));
    }
}
