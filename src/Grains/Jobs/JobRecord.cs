using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>A job as committed. Writing this record is the commit: whatever it does not point to is ignored and redone.</summary>
[GenerateSerializer, Immutable, Alias("job-record")]
internal sealed record JobRecord([property: Id(0)] JobStatus Status)
{
    /// <summary>The record's name in the store, by which jobs are listed.</summary>
    public const string Name = "job";

    /// <summary>The number of the swarm's checkpoint; 0 before the first.</summary>
    [Id(1)] public long Checkpoint { get; init; }

    /// <summary>How many chunks of history are stored apart.</summary>
    [Id(2)] public int HistoryChunks { get; init; }

    /// <summary>The newest rows of history, too few yet for a chunk.</summary>
    [Id(3)] public HistoryRow[] HistoryTail { get; init; } = [];
}
