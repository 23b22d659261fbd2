using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Simulations;

internal sealed class SimulationView(JobStatus job, SimulationReport report) : View(job)
{
    /// <summary>A table with more would not fit a terminal.</summary>
    private const int MostColumns = 9;

    public override IEnumerable<object?[]> Rows =>
    [
        ["job", "steps", report.Steps],
        ["job", "violation", report.Violation],
        ["objective", "objective", report.Objective],
        .. CsvTables.Rows("metric", report.Metrics),
    ];

    public override IEnumerable<Passage> Describe() =>
    [
        Note.Warning(report.Breach is { } breach
            ? $"Constraints were missed by {Words.Number(report.Violation)} in all; first {breach}."
            : null),
        new Section(
            $"After {Wording.Count(report.Steps, "step")}",
            [.. report.Metrics.Select(Words.Row), report.Objective is { } sum ? ["objective, over all steps", Words.Number(sum)] : null]),
        .. report.Agents.Where(table => table.Columns.Length <= MostColumns).Select(Words.Of),
        new Section("Schedule", report.Schedule.Select(Row), report.ScheduleLeftOut) { Header = ["steps", "agent", "decision", "value"] },
        Note.Hint($"For every step of every agent as CSV: swarm show {Job.Id} --out DIR"),
    ];

    public override void Write(Utf8JsonWriter json) => SimulationJson.Write(json, report);

    public override IEnumerable<ResultFile> Files(IArchive archive) =>
    [
        ResultFile.Csv("schedule", () =>
        [
            ["first_step", "last_step", "agent", "decision", "value"],
            .. report.Schedule.Select(object?[] (one) =>
                [one.FirstStep, one.LastStep, one.Agent, one.Decision, one.Text ?? (object)one.Number]),
        ]),
        .. report.Kinds.Prepend("").Select(kind =>
            ResultFile.Csv(kind == "" ? "series" : $"series-{kind}", Joined(archive.Series(Job.Id, kind)))),
    ];

    public override IEnumerable<Figure> Figures(Dossier dossier) => SimulationFigures.Of(dossier, report);

    private static string[] Row(Stint stint) =>
    [
        stint.FirstStep == stint.LastStep ? $"{stint.FirstStep}" : $"{stint.FirstStep}..{stint.LastStep}",
        stint.Agent,
        stint.Decision,
        stint.Text ?? Words.Number(stint.Number),
    ];

    /// <summary>Nothing if there are no pages, since the first names the columns.</summary>
    private static IAsyncEnumerable<object?[]> Joined(IAsyncEnumerable<ResultTable> pages) =>
        pages.SelectMany((page, i) => i == 0 ? page.Rows.Prepend([.. page.Columns.Select(column => column.Name)]) : page.Rows);
}
