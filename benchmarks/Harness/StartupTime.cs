namespace SwarmOrleans.Benchmarks.Harness;

/// <summary>Times the executable from its start on a new store to its exit with the answer to a tiny problem.</summary>
internal static class StartupTime
{
    private const int Runs = 9;

    public static async Task Run()
    {
        using var folder = new BenchmarkFolder();
        var run = await MeasureSeconds(folder);
        List<double> checks = [];
        while (checks.Count < Runs)
        {
            var time = await Measurement.Time(() =>
                folder.RunProgram(BenchmarkFolder.SwarmExecutable, "check", "problem.yaml")
            );
            checks.Add(time.WallSeconds);
        }

        Console.WriteLine($"run {run:0.00} s, check {Measurement.Median(checks):0.00} s, as medians of {Runs} runs");
    }

    public static async Task<double> MeasureSeconds(BenchmarkFolder folder)
    {
        List<double> times = [];
        while (times.Count < Runs)
        {
            times.Add((await folder.RunProblem(TestFunction.Sphere.Text(evaluations: 1000, dimensions: 2))).Seconds);
        }

        return Measurement.Median(times);
    }
}
