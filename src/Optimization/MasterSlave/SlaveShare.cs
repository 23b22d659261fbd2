using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// What one slave keeps between phases: its groups, how long each has gone without a gain, and the rest of its pass. A
/// phase makes a new share and leaves the old one unchanged, so a phase that is cut off can be run again.
/// </summary>
[GenerateSerializer, Immutable, Alias("slave-share")]
public sealed record SlaveShare
{
    [Id(0)]
    internal OwnedGroups Groups { get; init; } = new(Clusters: [], Chains: [], GroupSize: null);

    [Id(1)]
    internal ShareStagnation Stagnation { get; init; } = ShareStagnation.Create([], members: 0);

    /// <summary>The groups of the present pass that have yet to be searched.</summary>
    [Id(2)]
    internal GroupTask[] RemainingGroups { get; init; } = [];

    [Id(3)]
    internal bool IsSweep { get; init; }

    /// <summary>The groups of the last phase. Only the master's next task tells which of their gains count.</summary>
    [Id(4)]
    internal GroupOutcome[] LastPhase { get; init; } = [];

    /// <summary>What a phase gained and spent on one group of one member.</summary>
    /// <param name="Gain">0 if the group's variables have hardly moved.</param>
    [GenerateSerializer, Immutable, Alias("group-outcome")]
    internal sealed record GroupOutcome(
        [property: Id(0)] int Member,
        [property: Id(1)] VariableGroup Group,
        [property: Id(2)] double Gain,
        [property: Id(3)] long Evaluations
    );
}
