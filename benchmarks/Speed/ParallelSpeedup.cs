using System.Diagnostics;
using System.Text.Json.Nodes;
using SwarmOrleans.Benchmarks.Harness;

namespace SwarmOrleans.Benchmarks.Speed;

/// <summary>Times the executable on one thread and on two. The start-up time is subtracted from both.</summary>
internal static class ParallelSpeedup
{
    private const int Pairs = 5;

    public static Task Islands()
    {
        return Run(
            "Islands",
            [Case("[cpso, cpso]", 200_000_000), Case("2", 10_000_000), Case("[de, cmaes]", 10_000_000)]
        );

        static (string, int, string) Case(string islands, int evaluations)
        {
            var text = TestFunction.Rastrigin.Text(evaluations, $"{{name: islands, islands: {islands}}}");
            return ($"`{islands}`", evaluations, text);
        }
    }

    /// <summary>
    /// The small budget is all used on groups of variables. The large one lasts longer than those, and is mostly used
    /// by swarms that each search a slave's whole share of the variables.
    /// </summary>
    public static Task Slaves()
    {
        return Run(
            "Variables",
            [Case(variables: 10_000, evaluations: 2_000), Case(variables: 1_000, evaluations: 3_000_000)]
        );

        static (string, int, string) Case(int variables, int evaluations) =>
            ($"{variables:N0}", evaluations, TestFunction.Rastrigin.Text(evaluations, "master-slave", variables));
    }

    /// <summary>Jobs that have no parts, and whose evaluations idle threads help with.</summary>
    public static Task Helpers() =>
        Run(
            "Job",
            [
                ("A fit to 10,000 rows", 100_000, SizedProblems.Fit(10_000) + "stop: {evaluations: 100000}"),
                ("Planning for 500 rooms", 160_040, SizedProblems.Rooms(500, horizon: 24, evaluationsPerStep: 4_000)),
                ("Planning a spill 48 hours ahead", 120_030, SizedProblems.Spill(10, 5) + "horizon: 48\nsteps: 30"),
            ]
        );

    private static async Task Run(string heading, IEnumerable<(string Name, int Evaluations, string Text)> cases)
    {
        using var folder = new BenchmarkFolder();
        MarkdownTable.PrintHeader(
            heading,
            "Evaluations",
            "One thread",
            "Two threads",
            "Ratio",
            "Same result",
            "Peak MB"
        );
        foreach (var (name, evaluations, text) in cases)
        {
            await File.WriteAllTextAsync(Path.Combine(folder.FullPath, "problem.yaml"), text);
            List<(double OneThread, double TwoThreads, bool IsSame, double Megabytes)> pairs = [];
            for (var seed = 1; seed <= Pairs; seed++)
            {
                var startup = await Solve(folder, seed, "--time", "1ms");
                var one = await Solve(folder, seed, "--threads", "1");
                var two = await Solve(folder, seed, "--threads", "2");
                pairs.Add(
                    (one.Seconds - startup.Seconds, two.Seconds - startup.Seconds, one.Best == two.Best, two.Megabytes)
                );
            }

            MarkdownTable.PrintRow(
                name,
                $"{evaluations:N0}",
                $"{Measurement.Median(pairs.Select(pair => pair.OneThread)):0.0} s",
                $"{Measurement.Median(pairs.Select(pair => pair.TwoThreads)):0.0} s",
                $"{Measurement.Median(pairs.Select(pair => pair.OneThread / pair.TwoThreads)):0.00}",
                $"{pairs.Count(pair => pair.IsSame)} of {Pairs}",
                $"{pairs.Max(pair => pair.Megabytes):0}"
            );
        }
    }

    private static async Task<(double Seconds, string Best, double Megabytes)> Solve(
        BenchmarkFolder folder,
        int seed,
        params string[] options
    )
    {
        var start = Stopwatch.GetTimestamp();
        var (output, megabytes) = await folder.RunProgram(
            BenchmarkFolder.SwarmExecutable,
            ["run", "problem.yaml", "--seed", $"{seed}", "--json", .. options]
        );
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var result = JsonNode.Parse(output)!;
        return (seconds, $"{result["best"] ?? result["simulation"]}", megabytes);
    }
}
