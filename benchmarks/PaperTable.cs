using static SwarmOrleans.Benchmarks.TestFunction;

namespace SwarmOrleans.Benchmarks;

/// <summary>Table 2 of Du, Fan and Liu (2022): medians of 50 runs of 1,000 iterations in 30 dimensions.</summary>
internal static class PaperTable
{
    private const int Runs = 50;

    private static readonly TestFunction[] Functions = [Sphere, Schwefel, Quartic, Rosenbrock, Griewank];

    private static readonly (string Algorithm, long Evaluations, double[] Paper)[] Rows =
    [
        ("copso", 80_080, [1e-61, 1e-31, 8.6e-3, 13.7, 7.4e-3]),
        ("{name: copso, preset: literal}", 80_080, [1e-61, 1e-31, 8.6e-3, 13.7, 7.4e-3]),
        ("spso", 80_080, [8.6e-8, 3e-4, 7.1e-2, 72, 7.4e-3]),
        ("rpso", 80_080, [5e-33, 1e-19, 4.0e-3, 24.6, 7.4e-3]),
        ("cpso", 80_080, [9e-22, 3e-9, 1.0e-2, 25.6, 7.4e-3]),
        ("ipso", 500_500, [3.7e-10, 1e-4, 1.8e-2, 26.1, 9.9e-3]),
    ];

    public static Task Run()
    {
        Bench.Header(["Ours / paper", .. Functions.Select(function => function.Name)]);
        foreach (var (algorithm, evaluations, paper) in Rows)
        {
            var ours = Functions.Select(function => Median(function, algorithm, evaluations));
            Bench.Row([$"`{algorithm}`", .. ours.Zip(paper, (one, other) => $"{Show(one)} / {Show(other)}")]);
        }

        return Task.CompletedTask;
    }

    private static string Show(double value) => value >= 1 ? $"{value:0.#}" : $"{value:0.#e0}";

    private static double Median(TestFunction function, string algorithm, long evaluations)
    {
        var problem = function.Problem(evaluations, algorithm);
        return Bench.Median(Enumerable.Range(1, Runs).Select(seed =>
        {
            var search = problem.BeginSearch(seed);
            search.RunToEnd();
            return search.State.BestScore.Cost;
        }));
    }
}
