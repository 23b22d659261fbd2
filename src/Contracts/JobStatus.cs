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

    public JobProgress Progress => new(
        Findings.Evaluations,
        Budget.Share(Findings.Evaluations, Elapsed),
        Findings.Best?.Objectives[0].Value,
        Findings.IsFeasible,
        WaitsForWorkers,
        Findings.Front?.Points.Length,
        Findings.Equilibrium?.Rounds,
        Findings.Simulation?.Steps);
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

    /// <summary>With one objective, once a point is valid.</summary>
    [Id(2)] public Point? Best { get; init; }

    /// <summary>The stop rule that ended the search, by its key in the problem file.</summary>
    [Id(3)] public string? StopReason { get; init; }

    /// <summary>Why the search failed.</summary>
    [Id(4)] public string? Error { get; init; }

    /// <summary>With several objectives, once a point is valid.</summary>
    [Id(5)] public Front? Front { get; init; }

    /// <summary>Of a game.</summary>
    [Id(6)] public Equilibrium? Equilibrium { get; init; }

    [Id(7)] public SimulationReport? Simulation { get; init; }

    /// <summary>Whether it has an answer that keeps to all constraints.</summary>
    public bool IsFeasible => Points is [{ Feasible: true }, ..] || Equilibrium?.Profile.Violation == 0
        || (Simulation?.Violation == 0 && Error is null);

    /// <summary>The best point, or those of the front.</summary>
    public Point[] Points => Front?.Points ?? (Best is null ? [] : [Best]);
}

/// <summary>A running job at this moment, which may be ahead of its last commit.</summary>
/// <param name="Done">The share of the evaluations or the time that is spent; null if the job limits neither.</param>
/// <param name="Objective">The best so far, once a point is valid.</param>
/// <param name="FrontSize">With several objectives, how many points the front has.</param>
/// <param name="Rounds">Of a game.</param>
/// <param name="Steps">Of a simulation.</param>
[GenerateSerializer, Immutable, Alias("job-progress")]
internal sealed record JobProgress(
    [property: Id(0)] long Evaluations,
    [property: Id(1)] double? Done,
    [property: Id(2)] double? Objective,
    [property: Id(3)] bool Feasible,
    [property: Id(4)] bool WaitsForWorkers,
    [property: Id(5)] int? FrontSize,
    [property: Id(6)] long? Rounds = null,
    [property: Id(7)] long? Steps = null);

/// <summary>The best objective and violation so far, both null until a point is valid, and the swarm's diversity.</summary>
[GenerateSerializer, Immutable, Alias("history-row")]
internal readonly record struct HistoryRow(
    [property: Id(0)] long Iteration,
    [property: Id(1)] long Evaluations,
    [property: Id(2)] double? Objective,
    [property: Id(3)] double? Violation,
    [property: Id(4)] double Diversity);
