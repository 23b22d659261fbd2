using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Problems;

/// <summary>Makes a model's points feasible before they are evaluated, whatever optimiser proposed them.</summary>
internal interface IRepairer
{
    /// <summary>Leaves a point that needs no repair as it is.</summary>
    void Repair(Span<double> point, RandomStream random);
}
