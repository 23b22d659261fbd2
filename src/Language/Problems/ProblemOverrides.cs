namespace SwarmOrleans.Language.Problems;

/// <summary>Settings from the command line or a request that replace those in the problem file.</summary>
public sealed record ProblemOverrides(string? Algorithm = null, long? Evaluations = null, TimeSpan? Time = null);
