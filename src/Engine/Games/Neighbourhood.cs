using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Games;

/// <summary>
/// The stretch of a variable that sets its scale. That is its range, unless the range is far wider than the value: people write
/// 1e9 to mean no limit, and what a payoff does out there says nothing about its shape here.
/// </summary>
internal static class Neighbourhood
{
    private const double LeastWidth = 100, WidthPerSize = 20;

    /// <summary>Scales that differ by more than this factor must be measured again.</summary>
    private const double Drift = 8;

    public static double[] Scales(Box box, ReadOnlySpan<double> point)
    {
        var scales = new double[box.Dimensions];
        for (var d = 0; d < scales.Length; d++)
        {
            scales[d] = Math.Min(box[d].Width, Math.Max(LeastWidth, WidthPerSize * Math.Abs(point[d])));
        }

        return scales;
    }

    public static bool Differ(double[] scales, double[] others) =>
        scales.Zip(others).Any(pair => pair.First > Drift * pair.Second || pair.Second > Drift * pair.First);

    /// <summary>The box with each smooth variable held to this share of its scale on either side of the centre.</summary>
    public static Box Around(Box box, double[] centre, double share = 1) => new(
        [.. box.Sides.Zip(Scales(box, centre), centre).Select(one => one is ({ Texture: Texture.Smooth } side, var scale, var x)
            ? new Interval(side.Clamp(x - (share * scale)), side.Clamp(x + (share * scale)))
            : one.First)],
        box.Permutations);
}
