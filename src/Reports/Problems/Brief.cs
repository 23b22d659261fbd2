using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Comparisons;
using SwarmOrleans.Reports.Games;
using SwarmOrleans.Reports.Searches;
using SwarmOrleans.Reports.Simulations;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Problems;

/// <summary>All in which one kind of problem is reported unlike another: how it is described, and how its runs are judged.</summary>
internal abstract class Brief(Problem problem)
{
    private const int LongestFormula = 200;

    /// <summary>For a run that ends with one solution.</summary>
    public abstract Criterion Criterion { get; }

    protected Problem Problem => problem;

    public static Brief Of(Problem problem) => problem switch
    {
        GameProblem game => new GameBrief(game),
        SimulationProblem simulation => new SimulationBrief(simulation),
        _ => new SearchBrief(problem),
    };

    /// <summary>The problem as it was understood, with its defaults filled in.</summary>
    public IEnumerable<Passage> Describe() =>
    [
        new Note($"{problem.Name}: the problem is valid"),
        new Section($"Variables ({problem.Plan.Space.Dimensions:N0})", problem.Variables.Select(Row)),
        new Section("Data", problem.Data.Select(datum => new[] { datum.Name, datum.Description })),
        new Section("Evaluator", problem.Evaluator is { } evaluator ? Rows(evaluator) : []),
        .. Body(),
        new Section("Search",
        [
            .. Method(),
            ["stop", string.Join(", or ", Rules(problem.Plan.Stop))],
            ["seed", problem.Seed is { } seed ? $"{seed}" : "drawn for each run"],
            ["checkpoint", problem.CheckpointEveryStep ? "after every step" : "about once a second"],
            ["memory", $"up to {Math.Max(0.1, (double)(problem.StateBytes + problem.WorkingBytes) / Limits.Megabyte):0.#} MB"],
        ]),
    ];

    /// <summary>What its kind has to say of the problem.</summary>
    protected abstract IEnumerable<Passage> Body();

    /// <summary>How it is solved. A row that is null is left out.</summary>
    protected abstract string[]?[] Method();

    protected static string[] Row(Constraint constraint)
    {
        var loops = constraint.Clauses.OfType<Loop>().Select(loop =>
            loop is { From: Constant from, To: Constant to } ? $" for {loop.Name} in {from.Value}..{to.Value}" : $" for each {loop.Name}");
        var name = constraint.Name is null ? "" : $"{constraint.Name}: ";
        var filter = constraint.Clauses.OfType<Filter>().Any() ? " where its condition holds" : "";
        var tolerance = Words.Number(constraint.Tolerance)
            + (constraint.Condition.Kind == ToleranceKind.FromValues ? ", or that share of its size if that is below 1" : "");
        return [$"{name}{Short(constraint.Text)}{string.Concat(loops)}{filter}, within {tolerance}"];
    }

    protected static string Short(string formula) =>
        formula.Length <= LongestFormula ? formula.Trim() : $"{formula[..LongestFormula]}...";

    protected static string[] Row(Definition definition) => [definition.Name, Short(definition.Text)];

    protected static Section Lets(IEnumerable<Definition> lets) => new("Computed at each point", lets.Select(Row));

    protected string[][] Start(string whose) =>
    [
        ["start", problem.Plan.Starts is { Count: > 0 and var known }
            ? $"from {Wording.Count(known, "known point")}, and at random"
            : "at random"],
        ["work", $"{Wording.Count(problem.OperationsPerEvaluation, "operation")} for each evaluation{whose}"],
    ];

    /// <summary>A portfolio, islands and a master have no one population, so their size is shown only if it was set.</summary>
    protected static string Describe(AlgorithmChoice choice, Shape shape)
    {
        var particles = AlgorithmChoice.ParticlesSetting;
        var hasSize = choice[particles] is not null || choice.Name is not ("auto" or "islands" or "master-slave");
        var size = hasSize ? $", {Wording.Count(choice.Particles(shape), "particle")}" : "";
        var others = choice.Algorithm.Settings.Where(setting => setting != particles && choice[setting] is not null);
        return choice.Name + size + string.Concat(others.Select(setting => $", {setting.Name} {setting.Show(choice[setting]!.Value)}"));
    }

    private static string[][] Rows(Evaluator evaluator) =>
    [
        ["outputs", Wording.List(evaluator.Outputs)],
        ["failure", $"{Wording.Count(evaluator.Attempts, "attempt")} at a point, of up to {Words.Duration(evaluator.Timeout)} each"],
        ["parallelism", Wording.Count(evaluator.Parallelism, "worker")],
        ["repeats", evaluator.Noisy ? "are evaluated again" : "take the earlier answer"],
    ];

    private static string[] Row(Variable variable) =>
    [
        variable.Name
            + (variable.Tensor.Shape is [] ? "" : $"[{string.Join(", ", variable.Tensor.Shape.Select(length => $"1..{length}"))}]"),
        variable.Domains.All(domain => domain == variable.Domains[0] || domain is PermutationDomain)
            ? variable.Describe(0)
            : $"bounds by element; the first is {variable.Describe(0)}",
    ];

    private static IEnumerable<string> Rules(StopRules stop) => new[]
    {
        stop.Evaluations is { } budget ? $"after {Wording.Count(budget, "evaluation")}" : null,
        stop.Iterations is { } passes ? $"after {Wording.Count(passes, "iteration")}" : null,
        stop.Time is { } time ? $"after {Words.Duration(time)}" : null,
        stop.Target is { } target ? $"on reaching {Words.Number(target)}" : null,
        stop.Stall is { } stall ? $"after {Wording.Count(stall, "evaluation")} without a better point" : null,
    }.OfType<string>();
}
