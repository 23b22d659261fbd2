using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>Decides which gains of a group earn it further work. Smaller gains are kept all the same.</summary>
internal static class GainThreshold
{
    /// <summary>A share of the whole cost.</summary>
    private const double MinRelativeGain = 1e-9;

    /// <summary>A share of a variable's range.</summary>
    private const double MinRelativeMove = 1e-12;

    /// <summary>
    /// The gain that a group must exceed, given the whole point's scores around the phase. Noise, rounding and
    /// conflicts with other slaves all cause gains that the whole point does not show, and then no gain counts.
    /// </summary>
    public static double MinGain(Score before, Score after)
    {
        if (!before.IsValid)
        {
            return double.MaxValue;
        }

        var minGain = MinRelativeGain * Math.Abs(before.Cost);
        var scoreToBeat = new Score(before.Cost - minGain, before.Violation * (1 - MinRelativeGain));
        return after.Beats(scoreToBeat) ? minGain : double.PositiveInfinity;
    }

    public static bool HasMoved(VariableGroup group, double[] start, double[] end, SearchBox box) =>
        group.Dimensions.Any(d => Math.Abs(end[d] - start[d]) > MinRelativeMove * box[d].Width);
}
