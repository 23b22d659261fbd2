using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Counts, for each variable of one member, the evaluations that slaves have spent on it since it last gained.
/// </summary>
[GenerateSerializer, Alias("fatigue")]
internal sealed class StagnationTracker(int dimensions)
{
    /// <summary>
    /// A variable that has moved by this share of its range is in new surroundings, and counts as fresh.
    /// </summary>
    private const double MinMoveShare = 0.01;

    // A group of n variables is given up after 3,000·n^1.5 evaluations, since a larger one has more places to search.
    private const double MaxEvaluationsOfOneVariable = 3_000;
    private const double GroupSizeExponent = 1.5;

    [Id(0)]
    private readonly double[] _evaluations = new double[dimensions];

    [Id(1)]
    private double[]? _lastPoint;

    /// <summary>Whether more work on the group is unlikely to pay.</summary>
    public bool IsExhausted(VariableGroup group) =>
        EvaluationsWithoutGain(group)
        >= MaxEvaluationsOfOneVariable * Math.Pow(group.Dimensions.Length, GroupSizeExponent);

    /// <summary>The least count among the group's variables.</summary>
    public double EvaluationsWithoutGain(VariableGroup group) => group.Dimensions.Min(d => _evaluations[d]);

    public void Record(VariableGroup group, long evaluations, bool hasGained)
    {
        foreach (var d in group.Dimensions)
        {
            _evaluations[d] = hasGained ? 0 : _evaluations[d] + evaluations;
        }
    }

    public StagnationTracker Copy()
    {
        var copy = new StagnationTracker(_evaluations.Length) { _lastPoint = _lastPoint };
        _evaluations.CopyTo(copy._evaluations, 0);
        return copy;
    }

    /// <summary>Resets the variables that have moved far since the last call, whoever moved them.</summary>
    public void ResetMovedVariables(double[] point, SearchBox box)
    {
        for (var d = 0; _lastPoint is not null && d < point.Length; d++)
        {
            if (Math.Abs(point[d] - _lastPoint[d]) > MinMoveShare * box[d].Width)
            {
                _evaluations[d] = 0;
            }
        }

        _lastPoint = point;
    }
}
