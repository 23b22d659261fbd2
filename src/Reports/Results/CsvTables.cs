using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Reports.Results;

/// <summary>The rows of the CSV files that every kind of job has, header first, and the makings of the others.</summary>
internal static class CsvTables
{
    public static IEnumerable<object?[]> Of(JobStatus status) =>
    [
        ["kind", "name", "value"],
        ["job", "name", status.Name],
        ["job", "seed", status.Seed],
        ["job", "state", status.StateName],
        ["job", "evaluations", status.Findings.Evaluations],
        .. View.Of(status).Rows,
    ];

    public static IEnumerable<object?[]> Of(HistoryRow[] history) =>
    [
        ["iteration", "evaluations", "objective", "violation", "diversity"],
        .. history.Select(row => new object?[] { row.Iteration, row.Evaluations, row.Objective, row.Violation, row.Diversity }),
    ];

    /// <summary>Nothing if no point has been answered, since the first names the columns.</summary>
    public static async IAsyncEnumerable<object?[]> Of(IAsyncEnumerable<Evaluation> evaluations, JobStatus job)
    {
        var (outputs, objectives) = (job.Evaluator!.Outputs, View.Of(job).Objectives);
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
    public static object?[] Header(params (string Kind, IEnumerable<string> Names)[] groups)
    {
        HashSet<string> taken = [];
        return [.. groups.SelectMany(group => group.Names.Select(name => taken.Add(name) ? name : $"{name} ({group.Kind})"))];
    }

    public static IEnumerable<object?[]> Rows(string kind, NamedValue[] values) =>
        values.Select(object?[] (one) => [kind, one.Name, one.Value]);

    public static IEnumerable<object?[]> Rows(VariableValue[] variables) =>
        Elements(variables).Select(object?[] (element) => ["variable", element.Name, element.Value]);

    public static string Truth(bool holds) => holds ? "true" : "false";

    public static IEnumerable<object?> Cells(NamedValue[] values, string[] names)
    {
        var found = values.ToDictionary(one => one.Name, one => one.Value);
        return names.Select(name => found.TryGetValue(name, out var value) ? (object)value : null);
    }

    public static IEnumerable<(string Name, object Value)> Elements(VariableValue[] variables) =>
        variables.SelectMany(variable => variable.Numbers.Select((number, i) =>
            (Variable.ElementName(variable.Name, variable.Shape, i), variable.Texts?[i] ?? (object)number)));
}
