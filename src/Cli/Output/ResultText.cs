using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Output;

/// <summary>Results for people to read. Long lists are cut short; the JSON has them whole.</summary>
internal static class ResultText
{
    private const int MostLines = 50;
    private const int MostPerLine = 10;
    private const int MostOfAFront = 12;

    public static string[] Header { get; } = ["JOB", "NAME", "STATE", "ALGORITHM", "SEED", "EVALUATIONS", "BEST", "CREATED"];

    public static string Number(double value) => $"{value:G10}".Replace('E', 'e');

    public static IEnumerable<string> Of(JobStatus status)
    {
        var findings = status.Findings;
        var evaluations = Wording.Count(findings.Evaluations, "evaluation");
        var reason = findings is { StopReason: { } rule, Equilibrium: null } ? $" (stop rule: {rule})" : "";
        var finder = findings.Best?.FoundBy is { } member ? $", found by {member}" : "";
        var fault = status.Evaluator is null ? "gave NaN or infinity" : "failed or had no finite value,";
        return
        [
            $"{status.Name}: {status.StateName} after {evaluations} in {Duration(status.Elapsed)}{reason}",
            $"job {status.Id}, algorithm {status.Algorithm}, seed {status.Seed}{finder}",
            .. Paragraph(findings.Error is { } error ? [.. Terminal.InLines(error)] : []),
            .. Paragraph(status.WaitsForWorkers ? [$"It is waiting for workers: swarm worker {status.Id} --evaluator CMD"] : []),
            .. findings.Best is { } best ? Of(best, status.HasEnded) : [],
            .. findings.Front is { } front ? Of(front, status) : [],
            .. findings.Equilibrium is { } game ? GameText.Of(game) : [],
            .. findings.Simulation is { } simulation ? SimulationText.Of(simulation, status.Id) : [],
            .. Paragraph(findings is { InvalidEvaluations: > 0, Error: null }
                ? [$"{Wording.Count(findings.InvalidEvaluations, "evaluation")} {fault} and counted as worst."]
                : []),
        ];
    }

    /// <summary>A job in a list, under <see cref="Header"/>.</summary>
    public static string[] Row(JobStatus job) =>
    [
        job.Id, job.Name, job.StateName + (job.WaitsForWorkers ? ", waiting for workers" : ""),
        job.Algorithm, $"{job.Seed}", $"{job.Findings.Evaluations:N0}",
        job.Findings switch
        {
            { Front: { } front } => $"front of {front.Points.Length:N0}",
            { Best: { } best } => Number(best.Objectives[0].Value),
            { Simulation: { } run } => Wording.Count(run.Steps, "step") + (run.Violation > 0 ? " (infeasible)" : ""),
            { Equilibrium.Certified: true } => "equilibrium",
            { Equilibrium: { } game } => game.Outcome is { } seen ? $"none ({seen})" : $"round {game.Rounds:N0}",
            _ => "-",
        } + (job.Findings.Points is [{ Feasible: false }, ..] ? " (infeasible)" : ""),
        $"{job.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
    ];

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 100 => $"{time.TotalSeconds:0.##} s",
        < 6000 => $"{time.TotalMinutes:0.#} min",
        _ => $"{time.TotalHours:0.#} h",
    };

    /// <summary>The first rows in columns under a heading, and how many more there are.</summary>
    public static IEnumerable<string> Section(string heading, IEnumerable<string[]> rows, int leftOut = 0)
    {
        var all = rows.ToArray();
        var more = Math.Max(0, all.Length - MostLines) + leftOut;
        string[] rest = more > 0 ? [$"  and {more:N0} more"] : [];
        return all.Length == 0 ? [] : ["", heading, .. Terminal.Columns(all.Take(MostLines), "  "), .. rest];
    }

    public static IEnumerable<string> Paragraph(string[] lines) => lines is [] ? [] : ["", .. lines];

    public static string[] Row(ConstraintValue constraint) =>
    [
        constraint.Title,
        constraint is { Left: { } left, Right: { } right } ? $"{Number(left)} against {Number(right)}" : "",
    ];

    /// <summary>A line for a single value, for each row of a matrix, and for each few elements of a vector.</summary>
    public static IEnumerable<string[]> Rows(VariableValue variable)
    {
        var (name, values) = (variable.Name, variable.Texts ?? variable.Numbers.Select(Number));
        return variable.Shape switch
        {
            [] => [[name, values.First()]],
            [_, var columns] => values.Chunk(columns).Select((row, i) => new[]
            {
                $"{name}[{i + 1}]", string.Join("  ", row.Take(MostPerLine)) + (columns > MostPerLine ? "  ..." : ""),
            }),
            _ => values.Chunk(MostPerLine / 2).Select((run, i) => new[]
            {
                $"{name}[{(i * MostPerLine / 2) + 1}..{(i * MostPerLine / 2) + run.Length}]", string.Join("  ", run),
            }),
        };
    }

    public static IEnumerable<string> Of(ResultTable table) => Section(
        char.ToUpperInvariant(table.Name[0]) + table.Name[1..],
        [
            [.. table.Columns.Select(column => column.Name)],
            .. table.Rows.Select(row => Array.ConvertAll(row, cell => cell is double number ? Number(number) : $"{cell}")),
        ]);

    /// <summary>Some points from all along the front, and then the compromise in full.</summary>
    private static IEnumerable<string> Of(Front front, JobStatus status)
    {
        var (points, count) = (front.Points, front.Points.Length);
        var spaced = Enumerable.Range(0, MostOfAFront).Select(i => i * (count - 1) / (MostOfAFront - 1));
        int[] shown = [.. spaced.Append(front.Compromise).Distinct().Order()];
        string[] header = ["point", .. points[0].Objectives.Select(objective => objective.Name)];
        var rows = shown.Select(string[] (i) =>
            [$"{i + 1}", .. points[i].Objectives.Select(objective => Number(objective.Value)), i == front.Compromise ? "compromise" : ""]);
        var reference = string.Join(", ", front.Reference.Select(corner => $"{corner.Name} = {Number(corner.Value)}"));
        return
        [
            .. Section($"Front of {Wording.Count(count, "point")}", [header, .. rows]),
            .. Paragraph(
            [
                .. shown.Length < count ? [$"For all of them as CSV: swarm show {status.Id} --out DIR"] : Array.Empty<string>(),
                .. front.Hypervolume is { } volume ? [$"Hypervolume {Number(volume)}, up to {reference}"] : Array.Empty<string>(),
            ]),
            .. Paragraph([$"Point {front.Compromise + 1} is the nearest to the best in every objective:"]),
            .. Of(points[front.Compromise], status.HasEnded),
        ];
    }

    private static IEnumerable<string> Of(Point point, bool final)
    {
        var constraints = (point.Constraints ?? []).ToLookup(constraint => constraint.Violation > 0);
        var none = final ? "No feasible point was found" : "No feasible point yet";
        var anyBinding = constraints[false].Any();
        return
        [
            .. Paragraph(point.Feasible ? [] : [$"{none}. This one misses its constraints least, by {Number(point.Violation)} in all."]),
            .. Paragraph([.. point.Objectives.Select(objective => $"{objective.Name} = {Number(objective.Value)}")]),

            // A model's table says more than its variables and formulas, which the user did not write.
            .. point.Tables is [] ? Section("Variables", point.Variables.SelectMany(Rows)) : point.Tables.SelectMany(Of),
            .. Section("Outputs", point.Outputs.Select(output => new[] { output.Name, Number(output.Value) })),
            .. Section("Broken constraints", constraints[true].Select(Row), anyBinding ? 0 : point.ConstraintsLeftOut),
            .. point.Tables is [] ? Section("Binding constraints", constraints[false].Select(Row), point.ConstraintsLeftOut) : [],
        ];
    }
}
