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
        .. (status.Findings.Front is { } front ? front.Points[front.Compromise] : status.Findings.Best) is { } best ? Of(best) : [],
    ];

    public static IEnumerable<object?[]> Of(HistoryRow[] history) =>
    [
        ["iteration", "evaluations", "objective", "violation", "diversity"],
        .. history.Select(row => new object?[] { row.Iteration, row.Evaluations, row.Objective, row.Violation, row.Diversity }),
    ];

    public static IEnumerable<object?[]> Of(Front front, string[] outputs) =>
    [
        Header(
            ("front", ["point", "compromise", "feasible", "violation"]),
            ("objective", front.Points[0].Objectives.Select(objective => objective.Name)),
            ("variable", Elements(front.Points[0].Variables).Select(element => element.Name)),
            ("output", outputs)),
        .. front.Points.Select(object?[] (point, i) =>
        [
            i + 1, Truth(i == front.Compromise), Truth(point.Feasible), point.Violation,
            .. point.Objectives.Select(objective => (object)objective.Value),
            .. Elements(point.Variables).Select(element => element.Value),
            .. Cells(point.Outputs, outputs),
        ]),
    ];

    /// <summary>The tables of one name, of all the points that are reported.</summary>
    public static IEnumerable<object?[]> Of((int Place, ResultTable Table)[] tables) =>
    [
        ["point", .. tables[0].Table.Columns.Select(column => column.Name)],
        .. tables.SelectMany(one => one.Table.Rows.Select(object?[] (row) => [one.Place + 1, .. row])),
    ];

    /// <summary>Nothing if no point has been answered, since the first names the columns.</summary>
    public static async IAsyncEnumerable<object?[]> Of(IAsyncEnumerable<Evaluation> evaluations, JobStatus job)
    {
        var outputs = job.Evaluator!.Outputs;
        string[] objectives = [.. job.Findings.Front?.Points[0].Objectives.Select(objective => objective.Name) ?? ["objective"]];
        await foreach (var (place, point) in evaluations.Index())
        {
            var elements = Elements(point.Variables).ToArray();
            if (place == 0)
            {
                yield return Header(
                    ("job", ["evaluation"]),
                    ("variable", elements.Select(element => element.Name)),
                    ("output", outputs),
                    ("objective", objectives),
                    ("job", ["violation", "failure"]));
            }

            yield return
            [
                point.Number,
                .. elements.Select(element => element.Value),
                .. Cells(point.Outputs, outputs),
                .. objectives.Select((_, k) => (object?)point.Objectives.ElementAtOrDefault(k)?.Value),
                point.Violation, point.Error,
            ];
        }
    }

    /// <summary>A name that an earlier column has gets its kind added, as in "drag (output)".</summary>
    private static object?[] Header(params (string Kind, IEnumerable<string> Names)[] groups)
    {
        HashSet<string> taken = [];
        return [.. groups.SelectMany(group => group.Names.Select(name => taken.Add(name) ? name : $"{name} ({group.Kind})"))];
    }

    private static string Truth(bool holds) => holds ? "true" : "false";

    private static IEnumerable<object?> Cells(NamedValue[] values, string[] names)
    {
        var found = values.ToDictionary(one => one.Name, one => one.Value);
        return names.Select(name => found.TryGetValue(name, out var value) ? (object)value : null);
    }

    private static IEnumerable<object?[]> Of(Point point) =>
    [
        ["job", "feasible", Truth(point.Feasible)],
        ["job", "violation", point.Violation],
        .. point.Objectives.Select(objective => new object?[] { "objective", objective.Name, objective.Value }),
        .. Elements(point.Variables).Select(element => new[] { "variable", element.Name, element.Value }),
        .. point.Outputs.Select(output => new object?[] { "output", output.Name, output.Value }),
    ];

    private static IEnumerable<(string Name, object Value)> Elements(VariableValue[] variables) =>
        variables.SelectMany(variable => variable.Numbers.Select((number, i) =>
            (Variable.ElementName(variable.Name, variable.Shape, i), variable.Texts?[i] ?? (object)number)));
}
