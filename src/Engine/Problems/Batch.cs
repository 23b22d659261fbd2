namespace SwarmOrleans.Engine.Problems;

/// <summary>The candidates that an optimiser proposes. The block may be its own, so others only read it.</summary>
/// <param name="Count">How many of the lanes hold a candidate.</param>
internal readonly record struct Batch(Block Points, int Count);
