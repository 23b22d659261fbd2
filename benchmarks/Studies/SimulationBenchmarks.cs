using System.Text.Json.Nodes;
using SwarmOrleans.Benchmarks.Harness;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Benchmarks.Studies;

/// <summary>
/// Compares the policies for the oil spill, and measures how simulations scale with the number of agents.
/// </summary>
internal static class SimulationBenchmarks
{
    private const int Seeds = 3;

    private static readonly string Sanchi = ReadExample("sanchi.yaml").Split("policy:")[0];

    /// <summary>Repeats Table 7 of Du, Fan and Liu (2022). Each row is the median run of three seeds.</summary>
    public static async Task OilSpillPolicies()
    {
        (string Name, string Lines)[] policies =
        [
            ("`nearest`", "policy: nearest"),
            ("`nearest-free`", "policy: nearest-free"),
            ("CoPSO", "horizon: 1"),
            ("12 steps ahead", "horizon: 12"),
            ("48 steps ahead", "horizon: 48"),
        ];
        using var folder = new BenchmarkFolder();
        await using var silo = await folder.StartSilo(Environment.ProcessorCount);
        MarkdownTable.PrintHeader(
            "Physics",
            "Policy",
            "Hours",
            "Recovered %",
            "Evaporated %",
            "Dispersed %",
            "Tonnes of teams A to E"
        );
        foreach (var (physics, count) in new[] { ("paper-fit", 5), ("boomed", 4), ("open-sea", 3) })
        {
            foreach (var (name, lines) in policies[..count])
            {
                var text = Sanchi.Replace("physics: paper-fit", $"physics: {physics}") + lines;
                var spec = new JobSpec(
                    "spill",
                    text,
                    new() { ["sanchi-slicks.csv"] = ReadExample("sanchi-slicks.csv") }
                );
                var runs = await Task.WhenAll(Enumerable.Range(1, Seeds).Select(seed => silo.Solve(spec, seed)));
                var run = runs.Select(job => (SimulationSolution)job.Result.Solution!)
                    .OrderBy(item => item.Metrics[0].Value)
                    .ElementAt(Seeds / 2);
                var tonnes = string.Join(", ", run.Agents[^1].Columns[^1].Numbers.Select(sum => $"{sum:0}"));
                MarkdownTable.PrintRow([
                    $"`{physics}`",
                    name,
                    .. run.Metrics[..3].Select(item => $"{item.Value:0.0}"),
                    $"{run.Metrics[3].Value:0.00}",
                    tonnes,
                ]);
            }
        }
    }

    /// <summary>
    /// Times the executable on the Sanchi case, on a far larger spill, and on a block of rooms with one boiler.
    /// </summary>
    public static async Task Scaling()
    {
        using var folder = new BenchmarkFolder();
        var startup = await StartupTime.MeasureSeconds(folder);
        await File.WriteAllTextAsync(
            Path.Combine(folder.FullPath, "sanchi-slicks.csv"),
            ReadExample("sanchi-slicks.csv")
        );
        (string Name, int Agents, string Text)[] cases =
        [
            ("Sanchi, CoPSO", 15, Sanchi),
            ("Sanchi, 48 steps ahead", 15, Sanchi + "horizon: 48"),
            ("200 slicks, `nearest-free`", 250, SizedProblems.Spill(slicks: 200, teams: 50) + "policy: nearest-free"),
            ("200 slicks, planned", 250, SizedProblems.Spill(slicks: 200, teams: 50)),
            .. ((int[])[1_000, 3_000, 10_000]).Select(rooms =>
                ("rooms", rooms + 1, SizedProblems.Rooms(rooms, horizon: 3, evaluationsPerStep: 200))
            ),
        ];
        MarkdownTable.PrintHeader(
            "Simulation",
            "Agents",
            "Steps",
            "Seconds after launch",
            "µs per agent and step",
            "Peak MB"
        );
        foreach (var (name, agents, text) in cases)
        {
            var (seconds, megabytes, result) = await folder.RunProblem(text);
            var steps = (long)JsonNode.Parse(result)!["simulation"]!["steps"]!;
            var microsecondsEach = (seconds - startup) * 1e6 / agents / steps;
            MarkdownTable.PrintRow(
                name,
                $"{agents:N0}",
                $"{steps}",
                $"{seconds - startup:0.0}",
                $"{microsecondsEach:N0}",
                $"{megabytes:0}"
            );
        }
    }

    private static string ReadExample(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", name));
}
