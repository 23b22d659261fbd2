using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Output;

/// <summary>A simulation for people to read: as it was understood, and as it went.</summary>
internal static class SimulationText
{
    /// <summary>A table with more would not fit a terminal.</summary>
    private const int MostColumns = 9;

    public static IEnumerable<string> Of(SimulationReport report, string job) =>
    [
        .. ResultText.Paragraph(report.Breach is { } breach
            ? [$"Constraints were missed by {ResultText.Number(report.Violation)} in all; first {breach}."]
            : []),
        .. ResultText.Section($"After {Wording.Count(report.Steps, "step")}",
        [
            .. report.Metrics.Select(metric => new[] { metric.Name, ResultText.Number(metric.Value) }),
            .. report.Objective is { } sum ? [["objective, over all steps", ResultText.Number(sum)]] : Array.Empty<string[]>(),
        ]),
        .. report.Agents.Where(table => table.Columns.Length <= MostColumns).SelectMany(ResultText.Of),
        .. ResultText.Section(
            "Schedule",
            report.Schedule is [] ? [] : report.Schedule.Select(Row).Prepend(["steps", "agent", "decision", "value"]),
            (int)Math.Min(report.ScheduleLeftOut, int.MaxValue / 2)),
        .. ResultText.Paragraph([$"For every step of every agent as CSV: swarm show {job} --out DIR"]),
    ];

    public static IEnumerable<string> Of(Simulation simulation) =>
    [
        .. ResultText.Section($"Agents ({simulation.Agents:N0})", simulation.Kinds.Select(kind => Row(simulation, kind))),
        .. ResultText.Section("Each step", new string[]?[]
        {
            ["order", string.Join(", then ", simulation.Phases.Select(kind => kind.Name))],
            simulation.Sense is { } sense ? ["objective", $"to {sense.ToString().ToLowerInvariant()}"] : null,
            simulation.Conditions is [] ? null : ["constraints", $"{simulation.Conditions.Length:N0}"],
            simulation.Metrics is [] ? null : ["metrics", Wording.List(simulation.Metrics)],
        }.OfType<string[]>()),
    ];

    /// <param name="algorithm">In words.</param>
    public static IEnumerable<string[]> Method(Scenario scenario, string algorithm) => new string[]?[]
    {
        ["policy", scenario.Policy ?? (scenario.IsPlanned ? "optimize" : "none, since there are no decisions")],
        scenario.IsPlanned
            ? ["algorithm", algorithm + (scenario.Shape.Dimensions > Planner.ShortPlan ? "; then edits of the best plan" : "")]
            : null,
        scenario.IsPlanned
            ? ["planning", $"{Wording.Count(scenario.Horizon, "step")} ahead, with {scenario.Evaluations:N0} evaluations for each step"]
            : null,
        ["steps", $"{(scenario.Simulation.HasEnd ? "until its rule holds, and at most " : "")}{scenario.Steps:N0}"],
        scenario.SeriesStride > 1 ? ["series", $"of one step in {scenario.SeriesStride:N0}"] : null,
    }.OfType<string[]>();

    private static string[] Row(Stint stint) =>
    [
        stint.FirstStep == stint.LastStep ? $"{stint.FirstStep}" : $"{stint.FirstStep}..{stint.LastStep}",
        stint.Agent,
        stint.Decision,
        stint.Text ?? ResultText.Number(stint.Number),
    ];

    private static string[] Row(Simulation simulation, Kind kind)
    {
        var decided = simulation.Decisions.Where(one => one.Kind == kind).Select(one => one.Field).ToHashSet();
        string[] fields = [.. kind.Fields.Select((name, field) => decided.Contains(field) ? $"{name} (decided)" : name)];
        return [kind.Name, $"{kind.Members.Length:N0}", Wording.List(fields)];
    }
}
