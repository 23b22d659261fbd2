using System.Text.Json.Nodes;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Comparisons;

/// <summary>A comparison as a table for people, and as CSV and JSON with the same fields as each other.</summary>
internal static class StandingTables
{
    private static readonly (string Name, Func<Standing, object?> Value)[] Fields =
    [
        ("problem", row => Words.Harmless(row.Problem)),
        ("algorithm", row => Words.Harmless(row.Algorithm)),
        ("measure", row => Words.Harmless(row.Measure)),
        ("runs", row => (double)row.Runs.Length),
        ("feasible", row => (double)row.Feasible),
        ("best", row => row.Best),
        ("worst", row => row.Worst),
        ("median", row => row.Values?.Median),
        ("mean", row => row.Values?.Mean),
        ("deviation", row => row.Values?.Deviation),
        ("evaluations", row => row.Evaluations),
        ("seconds", row => row.Seconds),
        ("p_value", row => row.Test?.P),
        ("verdict", row => row.Verdict),
        ("covers", row => row.Coverage?.Covers),
        ("covered", row => row.Coverage?.Covered),
        ("best_job", row => row.BestJob),
    ];

    public static IEnumerable<object?[]> Csv(IEnumerable<Standing> rows) =>
        [[.. Fields.Select(field => field.Name)], .. rows.Select(row => Array.ConvertAll(Fields, field => field.Value(row)))];

    public static string Json(Standing row) => ResultJson.Write(indented: false, json =>
        new JsonObject(Fields.Select(field => KeyValuePair.Create(field.Name, ToJson(field.Value(row))))).WriteTo(json));

    /// <param name="rows">Of one problem.</param>
    public static Section Text(Standing[] rows)
    {
        var first = rows[0];
        var isAllFeasible = rows.All(row => row.Feasible == row.Runs.Length);
        (string Heading, Func<Standing, string> Cell)[] columns =
        [
            ("ALGORITHM", row => row.Algorithm),
            ("BEST", row => Number(row.Best)),
            ("WORST", row => Number(row.Worst)),
            ("MEDIAN", row => Number(row.Values?.Median)),
            ("MEAN", row => Number(row.Values?.Mean)),
            ("DEVIATION", row => Number(row.Values?.Deviation, digits: 3)),
            ("FEASIBLE", row => isAllFeasible ? "" : $"{row.Feasible} of {row.Runs.Length}"),
            ("EVALUATIONS", row => $"{row.Evaluations:N0}"),
            ("TIME", row => $"{row.Seconds:0.###} s"),
            ("P", row => row.Test is { } test ? Number(test.P, digits: 2) : ""),
            ("VERDICT", row => row.Verdict ?? ""),
            ("COVERS", row => $"{row.Coverage?.Covers:0%}"),
            ("COVERED", row => $"{row.Coverage?.Covered:0%}"),
        ];
        var used = Array.FindAll(columns, column => rows.Any(row => column.Cell(row) != ""));
        var cells = rows.Select(row => Array.ConvertAll(used, column => column.Cell(row)));
        var against = rows is [_] ? "" : $"; rank-sum test against {first.Algorithm}";
        var heading = $"{first.Problem}: {first.Measure} over {Wording.Count(first.Runs.Length, "seed")}, "
            + $"{(first.Sense == Sense.Minimize ? "lower" : "higher")} is better{against}";
        return new Section(heading, cells) { Header = Array.ConvertAll(used, column => column.Heading) };
    }

    private static JsonNode? ToJson(object? value) => value is double number ? number : (string?)value;

    private static string Number(double? value, int digits = 7) => Words.Number(value, digits);
}
