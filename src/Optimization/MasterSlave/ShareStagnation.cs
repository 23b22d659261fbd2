using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>The <see cref="StagnationTracker"/> of each member, for the variables of one slave's share alone.</summary>
[GenerateSerializer, Alias("share-stagnation")]
internal sealed class ShareStagnation(int[] dimensions, StagnationTracker[] members)
{
    /// <summary>In rising order. The trackers number the variables by their place in this array.</summary>
    [Id(0)]
    private readonly int[] _dimensions = dimensions;

    [Id(1)]
    private readonly StagnationTracker[] _members = members;

    public static ShareStagnation Create(int[] dimensions, int members) =>
        new(dimensions, [.. Enumerable.Range(0, members).Select(_ => new StagnationTracker(dimensions.Length))]);

    public ShareStagnation Copy() => new(_dimensions, Array.ConvertAll(_members, member => member.Copy()));

    public bool IsExhausted(int member, VariableGroup group) => _members[member].IsExhausted(Renumber(group));

    public double EvaluationsWithoutGain(int member, VariableGroup group) =>
        _members[member].EvaluationsWithoutGain(Renumber(group));

    public void Record(int member, VariableGroup group, long evaluations, bool hasGained) =>
        _members[member].Record(Renumber(group), evaluations, hasGained);

    public void ResetMovedVariables(int member, double[] point, SearchBox box) =>
        _members[member].ResetMovedVariables(Array.ConvertAll(_dimensions, d => point[d]), box.Select(_dimensions));

    private VariableGroup Renumber(VariableGroup group) =>
        new(Array.ConvertAll(group.Dimensions, d => Array.BinarySearch(_dimensions, d)));
}
