using System.Globalization;
using System.Text.Json.Nodes;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Comparing;

/// <summary>A comparison as a table for people, and as CSV and JSON with the same fields as each other.</summary>
internal static class StandingTables
{
    private static readonly (string Name, Func<Standing, object?> Value)[] Fields =
    [
        ("problem", row => row.Problem),
        ("algorithm", row => row.Algorithm),
        ("measure", row => row.Measure),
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
    public static IEnumerable<string> Text(Standing[] rows)
    {
        var first = rows[0];
        string[] header = ["ALGORITHM", "BEST", "WORST", "MEDIAN", "MEAN", "DEVIATION", "FEASIBLE", "EVALUATIONS", "TIME", "P", "VERDICT", "COVERS", "COVERED"];
        string[][] cells = [.. rows.Select(string[] (row) =>
        [
            row.Algorithm, Number(row.Best), Number(row.Worst), Number(row.Values?.Median), Number(row.Values?.Mean), Number(row.Values?.Deviation, 3),
            rows.All(one => one.Feasible == one.Runs.Length) ? "" : $"{row.Feasible} of {row.Runs.Length}",
            $"{row.Evaluations:N0}", $"{row.Seconds:0.###} s", row.Test is { } test ? Number(test.P, 2) : "", row.Verdict ?? "",
            $"{row.Coverage?.Covers:0%}", $"{row.Coverage?.Covered:0%}",
        ])];
        int[] used = [.. Enumerable.Range(0, header.Length).Where(column => cells.Any(row => row[column] != ""))];
        var against = rows is [_] ? "" : $"; rank-sum test against {first.Algorithm}";
        return
        [
            $"{first.Problem}: {first.Measure} over {Wording.Count(first.Runs.Length, "seed")}, "
                + $"{(first.Sense == Sense.Minimize ? "lower" : "higher")} is better{against}",
            .. Terminal.Columns(cells.Prepend(header).Select(row => Array.ConvertAll(used, column => row[column])), "  "),
        ];
    }

    private static JsonNode? ToJson(object? value) => value is double number ? number : (string?)value;

    private static string Number(double? value, int digits = 7) =>
        value?.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e') ?? "-";
}
