using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Reports.Comparisons;

/// <summary>A run that is infeasible ranks below all that are not, and one that has no value below those.</summary>
internal sealed record Criterion(string Name, Sense Sense, Func<JobStatus, Score> ScoreOf)
{
    public static Criterion Of<T>(string name, Sense sense, Func<T, (double? Value, double? Violation)> measure) =>
        new(name, sense, run => run.Findings is { Solution: T solution, Error: null } && measure(solution) is ({ } value, { } violation)
            ? new Score(Score.Signed(sense, value), violation)
            : Score.Invalid);
}
