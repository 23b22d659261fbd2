using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

internal sealed class FrontView(JobStatus job, Front front) : View(job)
{
    private const int MostListed = 12;

    public override string[] Objectives => [.. front.Points[0].Objectives.Select(objective => objective.Name)];

    public override IEnumerable<object?[]> Rows => ViewOf(front.Compromise).Rows;

    /// <summary>Some points from all along the front, and then the compromise in full. A page has the figure for both.</summary>
    public override IEnumerable<Passage> Describe()
    {
        var (points, count) = (front.Points, front.Points.Length);
        int[] shown = [.. Sampling.Spaced(count, MostListed).Union([front.Compromise]).Order()];
        var rows = shown.Select(string[] (i) =>
            [$"{i + 1}", .. points[i].Objectives.Select(one => Words.Number(one.Value)), i == front.Compromise ? "compromise" : ""]);
        var reference = string.Join(", ", front.Reference.Select(corner => $"{corner.Name} = {Words.Number(corner.Value)}"));
        return
        [
            new Section($"Front of {Wording.Count(count, "point")}", rows) { Header = ["point", .. Objectives], IsForTerminal = true },
            Note.Hint(shown.Length < count ? $"For all of them as CSV: swarm show {Job.Id} --out DIR" : null),
            new Note(front.Hypervolume is { } volume ? $"Hypervolume {Words.Number(volume)}, up to {reference}" : null),
            Note.Hint($"Point {front.Compromise + 1} is the nearest to the best in every objective:"),
            .. ViewOf(front.Compromise).Describe().Select(passage => passage with { IsForTerminal = true }),
        ];
    }

    public override void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("compromise", front.Compromise);
        if (front.Hypervolume is { } volume)
        {
            json.WriteNumber("hypervolume", volume);
            ResultJson.WriteValues(json, "reference", front.Reference);
        }

        json.WriteStartArray("front");
        Array.ForEach(front.Points, point => new PointView(Job, point).WriteValue(json));
        json.WriteEndArray();
    }

    public override IEnumerable<ResultFile> Files(IArchive archive) =>
        [ResultFile.Csv("front", () => Table(Job.Evaluator?.Outputs ?? [])), .. PointView.Tables(front.Points)];

    public override IEnumerable<Figure> Figures(Dossier dossier) =>
    [
        FrontFigure.Of(front, place => ViewOf(place).Describe()),
        .. SearchFigures.Of(dossier, front.Points[front.Compromise], "compromise"),
    ];

    private PointView ViewOf(int place) => new(Job, front.Points[place]);

    private IEnumerable<object?[]> Table(string[] outputs) =>
    [
        CsvTables.Header(
            ("front", ["point", "compromise", "feasible", "violation"]),
            ("objective", Objectives),
            ("variable", CsvTables.Elements(front.Points[0].Variables).Select(element => element.Name)),
            ("output", outputs)),
        .. front.Points.Select(object?[] (point, i) =>
        [
            i + 1, CsvTables.Truth(i == front.Compromise), CsvTables.Truth(point.IsFeasible), point.Violation,
            .. point.Objectives.Select(objective => (object)objective.Value),
            .. CsvTables.Elements(point.Variables).Select(element => element.Value),
            .. CsvTables.Cells(point.Outputs, outputs),
        ]),
    ];
}
