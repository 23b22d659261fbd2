using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Reports.Simulations;

/// <summary>The <c>simulation</c> of a result.</summary>
internal static class SimulationJson
{
    public static void Write(Utf8JsonWriter json, SimulationReport report)
    {
        json.WriteStartObject("simulation");
        json.WriteNumber("steps", report.Steps);
        ResultJson.WriteValues(json, "metrics", report.Metrics);
        ResultJson.WriteOptional(json, "objective", report.Objective);
        json.WriteBoolean("feasible", report.Violation == 0);
        json.WriteNumber("violation", report.Violation);
        if (report.Breach is { } breach)
        {
            json.WriteString("breach", breach);
        }

        json.WriteStartObject("agents");
        Array.ForEach(report.Agents, table => ResultJson.WriteTable(json, table));
        json.WriteEndObject();
        json.WriteStartArray("schedule");
        Array.ForEach(report.Schedule, stint => Write(json, stint));
        json.WriteEndArray();
        json.WriteNumber("schedule_left_out", report.ScheduleLeftOut);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Stint stint)
    {
        json.WriteStartObject();
        json.WriteString("agent", stint.Agent);
        json.WriteString("decision", stint.Decision);
        if (stint.Text is { } text)
        {
            json.WriteString("value", text);
        }
        else
        {
            json.WriteNumber("value", stint.Number);
        }

        json.WriteNumber("first_step", stint.FirstStep);
        json.WriteNumber("last_step", stint.LastStep);
        json.WriteEndObject();
    }
}
