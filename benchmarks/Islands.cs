using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SwarmOrleans.Benchmarks;

/// <summary>The real command with two islands, on one thread and on two. The launch is taken off both times.</summary>
internal static class Islands
{
    private const int Pairs = 5;

    public static async Task Run()
    {
        using var bench = new Bench();
        Bench.Header("Islands", "Evaluations", "One thread", "Two threads", "Ratio", "Same result");
        foreach (var (islands, evaluations) in new[] { ("[cpso, cpso]", 200_000_000), ("2", 10_000_000), ("[de, cmaes]", 10_000_000) })
        {
            var text = TestFunction.Rastrigin.Text(evaluations, $"{{name: islands, islands: {islands}}}");
            await File.WriteAllTextAsync(Path.Combine(bench.Folder, "islands.yaml"), text);
            List<(double One, double Two, bool IsSame)> pairs = [];
            for (var seed = 1; seed <= Pairs; seed++)
            {
                var launch = await Solve(bench, seed, "--evaluations", "100");
                var (one, two) = (await Solve(bench, seed, "--threads", "1"), await Solve(bench, seed, "--threads", "2"));
                pairs.Add((one.Seconds - launch.Seconds, two.Seconds - launch.Seconds, one.Best == two.Best));
            }

            Bench.Row(
                $"`{islands}`",
                $"{evaluations:N0}",
                $"{Bench.Median(pairs.Select(pair => pair.One)):0.0} s",
                $"{Bench.Median(pairs.Select(pair => pair.Two)):0.0} s",
                $"{Bench.Median(pairs.Select(pair => pair.One / pair.Two)):0.00}",
                $"{pairs.Count(pair => pair.IsSame)} of {Pairs}");
        }
    }

    private static async Task<(double Seconds, string Best)> Solve(Bench bench, int seed, params string[] options)
    {
        var start = Stopwatch.GetTimestamp();
        var (output, _) = await bench.Run(Bench.Swarm, ["run", "islands.yaml", "--seed", $"{seed}", "--json", .. options]);
        return (Stopwatch.GetElapsedTime(start).TotalSeconds, JsonNode.Parse(output)!["best"]!.ToJsonString());
    }
}
