using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>Divides the variables into the groups that slaves search.</summary>
public interface IVariableDecomposer
{
    /// <summary>How it groups, in words for the user.</summary>
    string Description { get; }

    /// <summary>Proposes the points that must be evaluated before it can split. Null once there are none.</summary>
    IOptimizer? Prober => null;

    /// <summary>The groups of one pass over the variables. They may overlap.</summary>
    VariableGroup[] Split(RandomStream random);

    /// <summary>Divides the groups among at most so many slaves. Returns null if none can own a part of them.</summary>
    OwnedGroups[]? Partition(int slaves) => null;
}
