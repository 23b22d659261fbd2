using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Cli.Output;

/// <summary>The rows of each CSV file, header first.</summary>
internal static class CsvTables
{
    public static IEnumerable<object?[]> Of(JobStatus status) =>
    [
        ["kind", "name", "value"],
        ["job", "name", status.Name],
        ["job", "seed", status.Seed],
        ["job", "state", status.StateName],
        ["job", "evaluations", status.Findings.Evaluations],
        .. status.Findings.Best is { } best ? Of(best) : [],
    ];

    public static IEnumerable<object?[]> Of(HistoryRow[] history) =>
    [
        ["iteration", "evaluations", "objective", "violation", "diversity"],
        .. history.Select(row => new object?[] { row.Iteration, row.Evaluations, row.Objective, row.Violation, row.Diversity }),
    ];

    /// <summary>Nothing if no point has been answered, since the first names the columns.</summary>
    public static async IAsyncEnumerable<object?[]> Of(IAsyncEnumerable<Evaluation> evaluations, string[] outputs)
    {
        await foreach (var (place, point) in evaluations.Index())
        {
            var (elements, found) = (Elements(point.Variables).ToArray(), point.Outputs.ToDictionary(one => one.Name, one => one.Value));
            if (place == 0)
            {
                yield return ["evaluation", .. elements.Select(element => element.Name), .. outputs, "objective", "violation", "failure"];
            }

            yield return
            [
                point.Number,
                .. elements.Select(element => element.Value),
                .. outputs.Select(name => found.TryGetValue(name, out var value) ? (object)value : null),
                point.Objectives.FirstOrDefault()?.Value, point.Violation, point.Error,
            ];
        }
    }

    private static IEnumerable<object?[]> Of(Point point) =>
    [
        ["job", "feasible", point.Feasible ? "true" : "false"],
        ["job", "violation", point.Violation],
        .. point.Objectives.Select(objective => new object?[] { "objective", objective.Name, objective.Value }),
        .. Elements(point.Variables).Select(element => new[] { "variable", element.Name, element.Value }),
        .. point.Outputs.Select(output => new object?[] { "output", output.Name, output.Value }),
    ];

    private static IEnumerable<(string Name, object Value)> Elements(VariableValue[] variables) =>
        variables.SelectMany(variable => variable.Numbers.Select((number, i) =>
            (Variable.ElementName(variable.Name, variable.Shape, i), variable.Texts?[i] ?? (object)number)));
}
