using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

/// <summary>The best point of a search, or one point of a front.</summary>
internal sealed class PointView(JobStatus job, Point point) : View(job)
{
    public override string? FoundBy => point.FoundBy;

    public override IEnumerable<object?[]> Rows =>
    [
        ["job", "feasible", CsvTables.Truth(point.IsFeasible)],
        ["job", "violation", point.Violation],
        .. CsvTables.Rows("objective", point.Objectives),
        .. CsvTables.Rows("standard_error", point.StandardErrors ?? []),
        .. CsvTables.Rows(point.Variables),
        .. CsvTables.Rows("output", point.Outputs),
    ];

    /// <summary>A file for the tables of each name, of all these points.</summary>
    public static IEnumerable<ResultFile> Tables(Point[] points) => points
        .SelectMany((one, place) => one.Tables.Select(table => (Number: place + 1, Table: table)))
        .GroupBy(one => one.Table.Name, (name, alike) => ResultFile.Csv(name, () =>
        [
            ["point", .. alike.First().Table.Columns.Select(column => column.Name)],
            .. alike.SelectMany(one => one.Table.Rows.Select(object?[] (row) => [one.Number, .. row])),
        ]));

    public override IEnumerable<Passage> Describe()
    {
        var constraints = (point.Constraints ?? []).ToLookup(constraint => constraint.Violation > 0, Words.Row);
        var none = Job.HasEnded ? "No feasible point was found" : "No feasible point yet";

        // A model's table says more than its variables and formulas, which the user did not write.
        var isPlain = point.Tables is [];
        return
        [
            Note.Warning(point.IsFeasible
                ? null
                : $"{none}. This one misses its constraints least, by {Words.Number(point.Violation)} in all."),
            new Note([.. point.Objectives.Select(Describe)]),
            new Section("Variables", isPlain ? point.Variables.SelectMany(Words.Rows) : []),
            new Note(point.AtBound is [_, ..] names ? $"Held back by a bound: {Wording.List(names)}." : null),
            .. point.Tables.Select(Words.Of),
            new Section("Outputs", point.Outputs.Select(Words.Row)),
            new Section("Broken constraints", constraints[true], constraints[false].Any() ? 0 : point.ConstraintsLeftOut),
            new Section("Binding constraints", isPlain ? constraints[false] : [], point.ConstraintsLeftOut),
        ];
    }

    public override void Write(Utf8JsonWriter json)
    {
        json.WritePropertyName("best");
        WriteValue(json);
    }

    public void WriteValue(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        ResultJson.WriteVariables(json, point.Variables);
        ResultJson.WriteValues(json, "objectives", point.Objectives);
        if (point.StandardErrors is [var only])
        {
            json.WriteNumber("standard_error", only.Value);
        }
        else if (point.StandardErrors is { } errors)
        {
            ResultJson.WriteValues(json, "standard_errors", errors);
        }

        if (point.Draws > 0)
        {
            json.WriteNumber("draws", point.Draws);
        }

        if (point.Outputs is not [])
        {
            ResultJson.WriteValues(json, "outputs", point.Outputs);
        }

        json.WriteBoolean("feasible", point.IsFeasible);
        json.WriteNumber("violation", point.Violation);
        ResultJson.WriteTexts(json, "at_bound", point.AtBound);
        if (point.IsUnbounded)
        {
            json.WriteBoolean("unbounded", true);
        }

        if (point.FoundBy is { } member)
        {
            json.WriteString("found_by", member);
        }

        Array.ForEach(point.Tables, table => ResultJson.WriteTable(json, table));
        ResultJson.WriteConstraints(json, point.Constraints ?? []);
        json.WriteEndObject();
    }

    public override IEnumerable<ResultFile> Files(IArchive archive) => Tables([point]);

    public override IEnumerable<Figure> Figures(Dossier dossier) => SearchFigures.Of(dossier, point, "best point");

    private string Describe(NamedValue objective)
    {
        var text = $"{objective.Name} = {Words.Number(objective.Value)}";
        return point.StandardErrors?.FirstOrDefault(one => one.Name == objective.Name) is { } error
            ? $"{text}, the mean of {point.Draws:N0} fresh draws with a standard error of {Words.Number(error.Value, digits: 2)}"
            : text;
    }
}
