using SwarmOrleans.Benchmarks.Harness;

namespace SwarmOrleans.Benchmarks.Speed;

/// <summary>Time and memory of the real command on each kind of problem, at one size and at ten times that.</summary>
internal static class TenfoldScaling
{
    public static async Task Run()
    {
        (string Name, int Size, Func<int, string> Text, int? Evaluations)[] kinds =
        [
            ("Rows of a fit", 1_000, SizedProblems.Fit, 50_000),
            ("Constraints, to the first evaluations", 1_000, SizedProblems.Constraints, 16),
            ("Constraints", 1_000, SizedProblems.Constraints, 100_000),
            ("Variables", 30, size => TestFunction.Griewank.Text(1, "auto", size), 1_000_000),
            ("Variables of a front", 30, SizedProblems.Front, 200_000),
            ("Cities of a tour", 50, SizedProblems.Tour, 200_000),
            ("Agents of a game", 100, size => SizedProblems.Ring(size, reach: 1), null),
            (
                "Rooms of a simulation",
                100,
                size => SizedProblems.Rooms(size, horizon: 24, evaluationsPerStep: 2_000),
                null
            ),
            ("Slicks, with half as many teams", 10, size => SizedProblems.Spill(size, size / 2), null),
            ("Slicks, with 5 teams", 10, size => SizedProblems.Spill(size, teams: 5), null),
        ];
        using var folder = new BenchmarkFolder();
        MarkdownTable.PrintHeader("What grows", "Sizes", "Evaluations", "Seconds", "Peak MB");
        foreach (var (name, size, text, evaluations) in kinds)
        {
            string[] options = evaluations is null ? [] : ["--evaluations", $"{evaluations}"];
            var small = await folder.RunProblem(text(size), options);
            var large = await folder.RunProblem(text(10 * size), options);
            MarkdownTable.PrintRow(
                name,
                $"{size:N0} and {10 * size:N0}",
                evaluations is null ? "default" : $"{evaluations:N0}",
                $"{small.Seconds:0.0} and {large.Seconds:0.0}",
                $"{small.Megabytes:0} and {large.Megabytes:0}"
            );
        }
    }
}
