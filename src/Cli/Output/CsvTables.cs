using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Cli.Output;

/// <summary>The rows of each CSV file, header first.</summary>
internal static class CsvTables
{
    public static IEnumerable<object?[]> Of(JobStatus status) =>
    [
        ["kind", "name", "value"],
        ["job", "name", status.Name],
        ["job", "seed", status.Seed],
        ["job", "state", status.StateName],
        ["job", "evaluations", status.Findings.Evaluations],
        .. (status.Findings.Front is { } front ? front.Points[front.Compromise] : status.Findings.Best) is { } best ? Of(best) : [],
        .. status.Findings.Equilibrium is { } game ? Of(game) : [],
        .. status.Findings.Simulation is { } simulation ? Of(simulation) : [],
    ];

    public static IEnumerable<object?[]> Of(Stint[] schedule) =>
    [
        ["first_step", "last_step", "agent", "decision", "value"],
        .. schedule.Select(object?[] (one) => [one.FirstStep, one.LastStep, one.Agent, one.Decision, one.Text ?? (object)one.Number]),
    ];

    /// <summary>Nothing if there are no pages, since the first names the columns.</summary>
    public static IAsyncEnumerable<object?[]> Of(IAsyncEnumerable<ResultTable> pages) =>
        pages.SelectMany((page, i) => i == 0 ? page.Rows.Prepend([.. page.Columns.Select(column => column.Name)]) : page.Rows)
            .Select(object?[] (row) => row);

    /// <summary>A row for each agent at each point that is reported.</summary>
    public static IEnumerable<object?[]> Agents(Equilibrium game) =>
    [
        ["point", "agent", "objective", "regret"],
        .. Labelled(game)
            .SelectMany(one => one.Profile.Agents.Select(object?[] (agent) => [one.Label, agent.Name, agent.Objective, agent.Regret])),
    ];

    /// <summary>A row for each variable at each point that is reported.</summary>
    public static IEnumerable<object?[]> Decisions(Equilibrium game) =>
    [
        ["point", "variable", "value"],
        .. Labelled(game)
            .SelectMany(one => Elements(one.Profile.Variables).Select(object?[] (element) => [one.Label, element.Name, element.Value])),
    ];

    public static IEnumerable<object?[]> Of(HistoryRow[] history) =>
    [
        ["iteration", "evaluations", "objective", "violation", "diversity"],
        .. history.Select(row => new object?[] { row.Iteration, row.Evaluations, row.Objective, row.Violation, row.Diversity }),
    ];

    public static IEnumerable<object?[]> Of(Front front, string[] outputs) =>
    [
        Header(
            ("front", ["point", "compromise", "feasible", "violation"]),
            ("objective", front.Points[0].Objectives.Select(objective => objective.Name)),
            ("variable", Elements(front.Points[0].Variables).Select(element => element.Name)),
            ("output", outputs)),
        .. front.Points.Select(object?[] (point, i) =>
        [
            i + 1, Truth(i == front.Compromise), Truth(point.Feasible), point.Violation,
            .. point.Objectives.Select(objective => (object)objective.Value),
            .. Elements(point.Variables).Select(element => element.Value),
            .. Cells(point.Outputs, outputs),
        ]),
    ];

    /// <summary>The tables of one name, of all the points that are reported.</summary>
    public static IEnumerable<object?[]> Of((int Place, ResultTable Table)[] tables) =>
    [
        ["point", .. tables[0].Table.Columns.Select(column => column.Name)],
        .. tables.SelectMany(one => one.Table.Rows.Select(object?[] (row) => [one.Place + 1, .. row])),
    ];

    /// <summary>Nothing if no point has been answered, since the first names the columns.</summary>
    public static async IAsyncEnumerable<object?[]> Of(IAsyncEnumerable<Evaluation> evaluations, JobStatus job)
    {
        var outputs = job.Evaluator!.Outputs;
        string[] objectives = job.Findings.Equilibrium is not null
            ? []
            : [.. job.Findings.Front?.Points[0].Objectives.Select(objective => objective.Name) ?? ["objective"]];
        await foreach (var (place, point) in evaluations.Index())
        {
            var elements = Elements(point.Variables).ToArray();
            if (place == 0)
            {
                yield return Header(
                    ("job", ["evaluation"]),
                    ("variable", elements.Select(element => element.Name)),
                    ("output", outputs),
                    ("objective", objectives),
                    ("job", ["violation", "failure"]));
            }

            yield return
            [
                point.Number,
                .. elements.Select(element => element.Value),
                .. Cells(point.Outputs, outputs),
                .. objectives.Select((_, k) => (object?)point.Objectives.ElementAtOrDefault(k)?.Value),
                point.Violation, point.Error,
            ];
        }
    }

    /// <summary>A name that an earlier column has gets its kind added, as in "drag (output)".</summary>
    private static object?[] Header(params (string Kind, IEnumerable<string> Names)[] groups)
    {
        HashSet<string> taken = [];
        return [.. groups.SelectMany(group => group.Names.Select(name => taken.Add(name) ? name : $"{name} ({group.Kind})"))];
    }

    private static string Truth(bool holds) => holds ? "true" : "false";

    private static IEnumerable<object?> Cells(NamedValue[] values, string[] names)
    {
        var found = values.ToDictionary(one => one.Name, one => one.Value);
        return names.Select(name => found.TryGetValue(name, out var value) ? (object)value : null);
    }

    private static IEnumerable<object?[]> Of(Point point) =>
    [
        ["job", "feasible", Truth(point.Feasible)],
        ["job", "violation", point.Violation],
        .. point.Objectives.Select(objective => new object?[] { "objective", objective.Name, objective.Value }),
        .. Elements(point.Variables).Select(element => new[] { "variable", element.Name, element.Value }),
        .. point.Outputs.Select(output => new object?[] { "output", output.Name, output.Value }),
    ];

    private static IEnumerable<object?[]> Of(Equilibrium game) =>
    [
        ["job", "certified", Truth(game.Certified)],
        ["job", "outcome", game.Outcome],
        ["job", "violation", game.Profile.Violation],
        .. game.Profile.Agents.Select(agent => new object?[] { "objective", agent.Name, agent.Objective }),
        .. game.Profile.Agents.Select(agent => new object?[] { "regret", agent.Name, agent.Regret }),
        .. Elements(game.Profile.Variables).Select(element => new[] { "variable", element.Name, element.Value }),
        .. game.Profile.Outputs.Select(output => new object?[] { "output", output.Name, output.Value }),
        .. game.Profile.Prices.Select((price, k) =>
            new object?[] { "price", game.Profile.Constraints.ElementAtOrDefault(k)?.Title ?? $"constraint {k + 1}", price }),
    ];

    private static IEnumerable<object?[]> Of(SimulationReport report) =>
    [
        ["job", "steps", report.Steps],
        ["job", "violation", report.Violation],
        ["objective", "objective", report.Objective],
        .. report.Metrics.Select(metric => new object?[] { "metric", metric.Name, metric.Value }),
    ];

    private static IEnumerable<(string Label, Profile Profile)> Labelled(Equilibrium game) =>
        game.Profiles.Select((profile, i) => (i > game.Others.Length ? "cooperative" : $"{i + 1}", profile));

    private static IEnumerable<(string Name, object Value)> Elements(VariableValue[] variables) =>
        variables.SelectMany(variable => variable.Numbers.Select((number, i) =>
            (Variable.ElementName(variable.Name, variable.Shape, i), variable.Texts?[i] ?? (object)number)));
}
