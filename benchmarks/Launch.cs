namespace SwarmOrleans.Benchmarks;

/// <summary>From starting the command, on a new store, to its exit with the answer to a tiny problem.</summary>
internal static class Launch
{
    private const int Runs = 9;

    public static async Task Run()
    {
        using var bench = new Bench();
        Console.WriteLine($"{await Seconds(bench):0.00} s, the median of {Runs} runs");
    }

    public static async Task<double> Seconds(Bench bench)
    {
        List<double> times = [];
        while (times.Count < Runs)
        {
            times.Add((await bench.RunProblem(TestFunction.Sphere.Text(evaluations: 1000, dimensions: 2))).Seconds);
        }

        return Bench.Median(times);
    }
}
