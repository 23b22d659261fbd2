using System.Globalization;
using System.Text.Json.Nodes;
using SwarmOrleans.Benchmarks.Harness;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Hosting;

namespace SwarmOrleans.Benchmarks.Studies;

/// <summary>
/// Measures how reliably the default method solves games, and how it scales with the number of players.
/// </summary>
internal static class GameBenchmarks
{
    public const int Seeds = 30;

    private const string AnswerPrefix = "# Answer: ";

    /// <summary>Solves the games in problems/games. A file gives its answer in a comment if that is known.</summary>
    public static async Task Certification()
    {
        using var folder = new BenchmarkFolder();
        await using var silo = await folder.StartSilo(Environment.ProcessorCount);
        MarkdownTable.PrintHeader(
            "Game",
            $"Certified, of {Seeds}",
            "Largest error",
            "Median rounds",
            "Median evaluations"
        );
        foreach (var file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "problems", "games")).Order())
        {
            var runs = await SolveSeeds(silo, File.ReadAllText(file));
            var answer = ReadAnswer(file);
            MarkdownTable.PrintRow(
                Path.GetFileNameWithoutExtension(file),
                $"{runs.Count(run => run.Game.Certified)}",
                answer is null ? "" : $"{runs.Max(run => run.Error(answer)):0e0}",
                $"{Measurement.Median(runs.Select(run => (double)run.Game.Rounds)):N0}",
                $"{Measurement.Median(runs.Select(run => (double)run.Result.Evaluations)):N0}"
            );
        }
    }

    /// <summary>
    /// Times the executable on ever more players: in a chain, and in a ring where each depends on a number of
    /// neighbours on either side.
    /// </summary>
    public static async Task Scaling()
    {
        using var folder = new BenchmarkFolder();
        var startup = await StartupTime.MeasureSeconds(folder);
        MarkdownTable.PrintHeader(
            "Game",
            "Agents",
            "Links",
            "Rounds",
            "Seconds after launch",
            "µs per agent and round",
            "Peak MB"
        );
        // A reach of 0 stands for the chain.
        (int Agents, int Reach)[] sizes =
        [
            (50, 0),
            (1000, 0),
            (50, 1),
            (250, 1),
            (1000, 1),
            (4000, 1),
            (1000, 10),
            (1000, 100),
        ];
        foreach (var (agents, reach) in sizes)
        {
            var text = reach == 0 ? GamePaperStudy.Aerofoil(agents) : SizedProblems.Ring(agents, reach);
            var (seconds, megabytes, result) = await folder.RunProblem(text);
            var rounds = (long)JsonNode.Parse(result)!["equilibrium"]!["rounds"]!;
            MarkdownTable.PrintRow(
                reach == 0 ? "chain" : "ring",
                $"{agents:N0}",
                $"{(reach == 0 ? agents - 1 : 2 * reach * agents):N0}",
                $"{rounds}",
                $"{seconds - startup:0.0}",
                rounds == 0 ? "" : $"{(seconds - startup) * 1e6 / agents / rounds:0}",
                $"{megabytes:0}"
            );
        }
    }

    public static async Task<JobStatus[]> SolveSeeds(EmbeddedSilo silo, string text)
    {
        List<JobStatus> runs = [];
        for (var seed = 1; seed <= Seeds; seed++)
        {
            runs.Add(await silo.Solve(new JobSpec("game", text, []), seed));
        }

        return [.. runs];
    }

    private static double[]? ReadAnswer(string file)
    {
        var line = File.ReadLines(file).FirstOrDefault(line => line.StartsWith(AnswerPrefix, StringComparison.Ordinal));
        var numbers = line?[AnswerPrefix.Length..].Split(' ');
        return numbers?.Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray();
    }

    extension(JobStatus run)
    {
        public GameSolution Game => (GameSolution)run.Result.Solution!;

        /// <summary>Returns the largest absolute error over as many variables as the answer has.</summary>
        public double Error(IEnumerable<double> answer) =>
            run
                .Game.Profile.Variables.SelectMany(variable => variable.Numbers)
                .Zip(answer, (x, known) => Math.Abs(x - known))
                .Max();
    }
}
