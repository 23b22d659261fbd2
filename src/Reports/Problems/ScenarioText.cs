using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Problems;

/// <summary>Describes a simulation as it was understood.</summary>
internal static class ScenarioText
{
    public static IEnumerable<Passage> Of(Simulation simulation) =>
    [
        new Section($"Agents ({simulation.Agents:N0})", simulation.Kinds.Select(kind => Row(simulation, kind))),
        new Section("Each step",
        [
            ["order", string.Join(", then ", simulation.Phases.Select(kind => kind.Name))],
            simulation.Sense is { } sense ? ["objective", $"to {sense.ToString().ToLowerInvariant()}"] : null,
            simulation.Conditions is [] ? null : ["constraints", $"{simulation.Conditions.Length:N0}"],
            simulation.Metrics is [] ? null : ["metrics", Wording.List(simulation.Metrics)],
        ]),
    ];

    /// <param name="algorithm">In words.</param>
    public static string[]?[] Method(Scenario scenario, string algorithm) =>
    [
        ["policy", scenario.Policy ?? (scenario.IsPlanned ? "optimize" : "none, since there are no decisions")],
        scenario.IsPlanned
            ? ["algorithm", algorithm + (scenario.Shape.Dimensions > Planner.ShortPlan ? "; then edits of the best plan" : "")]
            : null,
        scenario.IsPlanned
            ? ["planning", $"{Wording.Count(scenario.Horizon, "step")} ahead, with {scenario.Evaluations:N0} evaluations for each step"]
            : null,
        ["steps", $"{(scenario.Simulation.HasEnd ? "until its rule holds, and at most " : "")}{scenario.Steps:N0}"],
        scenario.SeriesStride > 1 ? ["series", $"of one step in {scenario.SeriesStride:N0}"] : null,
    ];

    private static string[] Row(Simulation simulation, Kind kind)
    {
        var decided = simulation.Decisions.Where(one => one.Kind == kind).Select(one => one.Field).ToHashSet();
        string[] fields = [.. kind.Fields.Select((name, field) => decided.Contains(field) ? $"{name} (decided)" : name)];
        return [kind.Name, $"{kind.Members.Length:N0}", Wording.List(fields)];
    }
}
