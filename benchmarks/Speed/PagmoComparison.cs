using System.Globalization;
using SwarmOrleans.Benchmarks.Harness;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Hosting;

namespace SwarmOrleans.Benchmarks.Speed;

/// <summary>
/// Compares evaluations per CPU-second with pagmo: for the default algorithm, for a plain swarm and for fronts. Our
/// side runs whole jobs, with their grains and checkpoints.
/// </summary>
internal sealed class PagmoComparison(BenchmarkFolder folder, EmbeddedSilo silo)
{
    private const long DefaultEvaluations = 200_000;
    private const long SwarmEvaluations = 1_600_000;
    private const long FrontEvaluations = 25_000;
    private const int Jobs = 10;
    private const int Rounds = 3;

    private const string Zdt1 = """
        variables: {x: {min: 0, max: 1, size: 30}}
        let: {g: "1 + 9 * sum(x[i] for i in 2..30) / 29"}
        minimize: {a: "x[1]", b: "g * (1 - sqrt(x[1] / g))"}
        """;

    private const string Zdt6 = """
        variables: {x: {min: 0, max: 1, size: 10}}
        let: {f: "1 - exp(-4 * x[1]) * sin(6 * pi * x[1])^6", g: "1 + 9 * mean(x[i] for i in 2..10)^0.25"}
        minimize: {a: f, b: "g * (1 - (f / g)^2)"}
        """;

    private const string Dtlz2 = """
        variables: {x: {min: 0, max: 1, size: 12}}
        let: {r: "1 + sum((x[i] - 0.5)^2 for i in 3..12)", u: "x[1] * pi / 2", v: "x[2] * pi / 2"}
        minimize: {a: r * cos(u) * cos(v), b: r * cos(u) * sin(v), c: r * sin(u)}
        """;

    private string Pagmo => Path.Combine(folder.FullPath, "pagmo");

    public static async Task Run()
    {
        using var folder = new BenchmarkFolder();
        await using var silo = await folder.StartSilo();
        await new PagmoComparison(folder, silo).PrintTable();
    }

    private async Task PrintTable()
    {
        string[] options = ["-std=c++17", "-O3", "-march=native", "-I/usr/include/eigen3"];
        var source = Path.Combine(AppContext.BaseDirectory, "pagmo.cpp");
        await folder.RunProgram("g++", [source, "-o", Pagmo, .. options, "-lpagmo", "-lboost_serialization"]);

        MarkdownTable.PrintHeader("Problem", "Algorithms", "SwarmOrleans", "pagmo", "Ratio");
        foreach (var function in TestFunction.Timed)
        {
            var text = function.Text(DefaultEvaluations, "auto");
            await Compare(function.Name, "`auto`, de1220", text, "de1220", function.Bound, DefaultEvaluations);
        }

        foreach (var (name, text, variables) in new[] { ("zdt1", Zdt1, 30), ("zdt6", Zdt6, 10), ("dtlz2", Dtlz2, 12) })
        {
            await Compare(name, "`auto`, NSGA-II", text, "nsga2", variables, FrontEvaluations);
        }

        foreach (var function in TestFunction.Timed)
        {
            var text = function.Text(SwarmEvaluations);
            await Compare(function.Name, "`cpso`, PSO", text, "swarm", function.Bound, SwarmEvaluations);
        }
    }

    /// <param name="size">For pagmo, the bound of a function or the number of variables of a front.</param>
    private async Task Compare(string name, string label, string text, string peer, double size, long evaluations)
    {
        var spec = new JobSpec(name, text, [], Evaluations: evaluations);
        List<(double Ours, double Theirs)> rounds = [];
        await silo.Solve(spec, seed: 0);
        while (rounds.Count < Rounds)
        {
            var (theirs, _) = await folder.RunProgram(Pagmo, peer, name, $"{size}", $"{evaluations}");
            var (_, cpu) = await Measurement.Time(async () =>
            {
                for (var seed = 1; seed <= Jobs; seed++)
                {
                    await silo.Solve(spec, seed);
                }
            });
            rounds.Add((Jobs * evaluations / cpu, double.Parse(theirs, CultureInfo.InvariantCulture)));
        }

        var median = rounds.OrderBy(round => round.Ours / round.Theirs).ElementAt(Rounds / 2);
        MarkdownTable.PrintRow(
            name,
            label,
            $"{median.Ours / 1e6:0.00} M",
            $"{median.Theirs / 1e6:0.00} M",
            $"{median.Ours / median.Theirs:0.0}"
        );
    }
}
