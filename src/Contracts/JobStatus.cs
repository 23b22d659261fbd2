namespace SwarmOrleans.Contracts;

/// <summary>The numbers are stored, and so fixed.</summary>
internal enum JobState
{
    Queued = 0,
    Running = 1,
    Paused = 2,
    Succeeded = 3,
    Failed = 4,
    Cancelled = 5,
}

/// <summary>What a job is and what it has found.</summary>
[GenerateSerializer, Immutable, Alias("job-status")]
internal sealed record JobStatus
{
    [Id(0)] public required string Id { get; init; }

    [Id(1)] public required string Name { get; init; }

    [Id(2)] public required long Seed { get; init; }

    [Id(3)] public required string Algorithm { get; init; }

    [Id(4)] public required DateTimeOffset Created { get; init; }

    [Id(5)] public JobState State { get; init; }

    /// <summary>Time spent running, over all resumptions.</summary>
    [Id(6)] public TimeSpan Elapsed { get; init; }

    [Id(7)] public Findings Findings { get; init; } = new();

    [Id(8)] public Budget Budget { get; init; } = new();

    /// <summary>Rises with each change.</summary>
    [Id(9)] public long Revision { get; init; }

    /// <summary>Null if the job needs no workers.</summary>
    [Id(10)] public EvaluatorTerms? Evaluator { get; init; }

    /// <summary>Whether it is running, but has heard from no worker of late.</summary>
    [Id(11)] public bool WaitsForWorkers { get; init; }

    public bool HasEnded => State is JobState.Succeeded or JobState.Failed or JobState.Cancelled;

    /// <summary>Whether the job is running, or should be.</summary>
    public bool IsDue => State is JobState.Queued or JobState.Running;

    public string StateName => State.ToString().ToLowerInvariant();

    public JobProgress Progress =>
        new(Findings.Evaluations, Findings.Solution?.Summary, WaitsForWorkers, Budget.Share(Findings.Evaluations, Elapsed));
}

/// <summary>The most that a job may spend, over all its resumptions. A part that is null has no limit.</summary>
[GenerateSerializer, Immutable, Alias("budget")]
internal sealed record Budget([property: Id(0)] long? Evaluations = null, [property: Id(1)] TimeSpan? Time = null)
{
    /// <summary>How much of it is spent, from 0 to 1; null if it limits nothing.</summary>
    public double? Share(long evaluations, TimeSpan elapsed) =>
        new[] { (double)evaluations / Evaluations, elapsed / Time }.Max() is { } share ? Math.Min(share, 1) : null;
}

/// <summary>What a search has found. It depends on the spec, the seed and the count of evaluations alone.</summary>
[GenerateSerializer, Immutable, Alias("findings")]
internal sealed record Findings
{
    [Id(0)] public long Evaluations { get; init; }

    /// <summary>How many evaluations gave NaN or infinity.</summary>
    [Id(1)] public long InvalidEvaluations { get; init; }

    /// <summary>Null until there is one.</summary>
    [Id(2)] public Solution? Solution { get; init; }

    /// <summary>The stop rule that ended the search, by its key in the problem file.</summary>
    [Id(3)] public string? StopReason { get; init; }

    /// <summary>Why the search failed.</summary>
    [Id(4)] public string? Error { get; init; }

    /// <summary>Reasons to doubt the solution, and notices on how the input was read. Null if there are none.</summary>
    [Id(5)] public string[]? Warnings { get; init; }

    /// <summary>Whether it has an answer that keeps to all constraints.</summary>
    public bool IsFeasible => Solution is { IsFeasible: true } && Error is null;
}

/// <summary>A running job at this moment, which may be ahead of its last commit.</summary>
/// <param name="Summary">That of its <see cref="Solution"/>.</param>
/// <param name="Done">The share of the evaluations or the time that is spent; null if the job limits neither.</param>
[GenerateSerializer, Immutable, Alias("job-progress")]
internal sealed record JobProgress(
    [property: Id(0)] long Evaluations,
    [property: Id(1)] string? Summary,
    [property: Id(2)] bool WaitsForWorkers = false,
    [property: Id(3)] double? Done = null);

/// <summary>The best objective and violation so far, both null until a point is valid, and the swarm's diversity.</summary>
/// <param name="Details">Whatever else the job's kind has noted, to plot it later.</param>
[GenerateSerializer, Immutable, Alias("history-row")]
internal readonly record struct HistoryRow(
    [property: Id(0)] long Iteration,
    [property: Id(1)] long Evaluations,
    [property: Id(2)] double? Objective,
    [property: Id(3)] double? Violation,
    [property: Id(4)] double Diversity,
    [property: Id(5)] double[]? Details = null);
