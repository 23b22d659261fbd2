using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Output;

/// <summary>Describes a problem as it was understood, with its defaults filled in.</summary>
internal static class ProblemText
{
    private const int LongestFormula = 200;

    public static IEnumerable<string> Of(Problem problem)
    {
        var (model, plan) = (problem.Model, problem.Plan);
        var particles = Wording.Count(plan.Algorithm.Particles, "particle");
        var settings = plan.Algorithm.Settings.Where(given => given.Key.Name != "particles")
            .Select(given => $", {given.Key.Name} {given.Key.Show(given.Value)}");
        return
        [
            $"{problem.Name}: the problem is valid",
            .. ResultText.Section($"Variables ({plan.Space.Dimensions:N0})", problem.Variables.Select(Row)),
            .. ResultText.Section("Data", problem.Data.Select(datum => new[] { datum.Name, datum.Description })),
            .. ResultText.Section("Evaluator", problem.Evaluator is { } evaluator ? Rows(evaluator) : []),
            .. ResultText.Section("Computed at each point", model.Intermediates.Select(Row)),
            .. ResultText.Section($"{plan.Sense}", [Row(model.Objective)]),
            .. ResultText.Section("Subject to", model.Constraints.Select(Row)),
            .. ResultText.Section("Search",
            [
                ["algorithm", $"{plan.Algorithm.Algorithm.Name}, {particles}{string.Concat(settings)}"],
                ["stop", string.Join(", or ", Rules(plan.Stop))],
                ["start", plan.Starts.Count == 0 ? "at random" : $"from {Wording.Count(plan.Starts.Count, "known point")}, and at random"],
                ["seed", problem.Seed is { } seed ? $"{seed}" : "drawn for each run"],
                ["checkpoint", problem.CheckpointEveryStep ? "after every step" : "about once a second"],
                ["work", $"{Wording.Count(problem.OperationsPerEvaluation, "operation")} for each evaluation"],
                ["swarm size", $"{Math.Max(0.1, (double)plan.Algorithm.StateBytes(plan.Space.Dimensions) / Limits.Megabyte):0.#} MB"],
            ]),
        ];
    }

    private static string[][] Rows(Evaluator evaluator) =>
    [
        ["outputs", Wording.List(evaluator.Outputs)],
        ["failure", $"{Wording.Count(evaluator.Attempts, "attempt")} at a point, of up to {ResultText.Duration(evaluator.Timeout)} each"],
        ["parallelism", Wording.Count(evaluator.Parallelism, "worker")],
        ["repeats", evaluator.Noisy ? "are evaluated again" : "take the earlier answer"],
    ];

    private static string[] Row(Variable variable) =>
    [
        variable.Name
            + (variable.Tensor.Shape is [] ? "" : $"[{string.Join(", ", variable.Tensor.Shape.Select(length => $"1..{length}"))}]"),
        variable.Domains.All(domain => domain == variable.Domains[0])
            ? variable.Describe(0)
            : $"bounds by element; the first is {variable.Describe(0)}",
    ];

    private static string[] Row(Definition definition) => [definition.Name, Short(definition.Text)];

    private static string[] Row(Constraint constraint)
    {
        var loops = constraint.Clauses.OfType<Loop>().Select(loop =>
            loop is { From: Constant from, To: Constant to } ? $" for {loop.Name} in {from.Value}..{to.Value}" : $" for each {loop.Name}");
        var name = constraint.Name is null ? "" : $"{constraint.Name}: ";
        var filter = constraint.Clauses.OfType<Filter>().Any() ? " where its condition holds" : "";
        return [$"{name}{Short(constraint.Text)}{string.Concat(loops)}{filter}, within {ResultText.Number(constraint.Tolerance)}"];
    }

    private static IEnumerable<string> Rules(StopRules stop) => new[]
    {
        stop.Evaluations is { } budget ? $"after {Wording.Count(budget, "evaluation")}" : null,
        stop.Time is { } time ? $"after {ResultText.Duration(time)}" : null,
        stop.Target is { } target ? $"on reaching {ResultText.Number(target)}" : null,
        stop.Stall is { } stall ? $"after {Wording.Count(stall, "evaluation")} without a better point" : null,
    }.OfType<string>();

    private static string Short(string formula) => formula.Length <= LongestFormula ? formula.Trim() : $"{formula[..LongestFormula]}...";
}
