using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Portfolios;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Models.Transport;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Problems;

/// <summary>Describes a problem as it was understood, with its defaults filled in.</summary>
internal static class ProblemText
{
    private const int LongestFormula = 200;

    public static IEnumerable<Passage> Of(Problem problem)
    {
        var (body, method) = Particulars(problem);
        return
        [
            new Note($"{problem.Name}: the problem is valid"),
            new Section($"Variables ({problem.Plan.Space.Dimensions:N0})", problem.Variables.Select(Row)),
            new Section("Data", problem.Data.Select(datum => new[] { datum.Name, datum.Description })),
            new Section("Evaluator", problem.Evaluator is { } evaluator ? Rows(evaluator) : []),
            .. body,
            new Section("Search",
            [
                .. method,
                ["stop", string.Join(", or ", Rules(problem.Plan.Stop))],
                ["seed", problem.Seed is { } seed ? $"{seed}" : "drawn for each run"],
                ["checkpoint", problem.CheckpointEveryStep ? "after every step" : "about once a second"],
                ["memory", $"up to {Math.Max(0.1, (double)(problem.StateBytes + problem.WorkingBytes) / Limits.Megabyte):0.#} MB"],
            ]),
        ];
    }

    public static string[] Row(Constraint constraint)
    {
        var loops = constraint.Clauses.OfType<Loop>().Select(loop =>
            loop is { From: Constant from, To: Constant to } ? $" for {loop.Name} in {from.Value}..{to.Value}" : $" for each {loop.Name}");
        var name = constraint.Name is null ? "" : $"{constraint.Name}: ";
        var filter = constraint.Clauses.OfType<Filter>().Any() ? " where its condition holds" : "";
        return [$"{name}{Short(constraint.Text)}{string.Concat(loops)}{filter}, within {Words.Number(constraint.Tolerance)}"];
    }

    public static string Short(string formula) => formula.Length <= LongestFormula ? formula.Trim() : $"{formula[..LongestFormula]}...";

    /// <summary>What its kind has to say of the problem, and of how it is solved.</summary>
    private static (IEnumerable<Passage> Body, string[]?[] Method) Particulars(Problem problem) => problem switch
    {
        GameProblem { Agents: var agents } =>
            ([Lets(agents.Cast.Lets), .. AgentText.Of(agents)], [.. AgentText.Method(agents.Game), .. Start(problem, " of all agents")]),
        SimulationProblem { Scenario: var run } =>
            (ScenarioText.Of(run.Simulation), ScenarioText.Method(run, Describe(run.Algorithm, run.Shape))),
        _ => (Formulas(problem), [.. Method(problem), .. Start(problem, whose: "")]),
    };

    private static Section Lets(IEnumerable<Definition> lets) => new("Computed at each point", lets.Select(Row));

    private static IEnumerable<Passage> Formulas(Problem problem) =>
    [
        Lets(problem.Model.Intermediates),
        .. problem.Model.Objectives.Zip(problem.Plan.Senses).GroupBy(one => one.Second, one => Row(one.First))
            .Select(sense => new Section($"{sense.Key}", sense)),
        new Section("Subject to", problem.Model.Constraints.Select(Row)),
        GroupText.Decomposer(problem) is { } decomposer ? GroupText.Of(problem, decomposer) : new Note(),
    ];

    private static string[][] Start(Problem problem, string whose) =>
    [
        ["start", problem.Plan.Starts is { Count: > 0 and var known }
            ? $"from {Wording.Count(known, "known point")}, and at random"
            : "at random"],
        ["work", $"{Wording.Count(problem.OperationsPerEvaluation, "operation")} for each evaluation{whose}"],
    ];

    private static IEnumerable<string[]> Method(Problem problem)
    {
        var (plan, decomposer) = (problem.Plan, GroupText.Decomposer(problem));
        var isChosen = decomposer is not null && plan.Algorithm.Algorithm == Algorithms.Auto;
        return
        [
            ["algorithm", Describe(plan.Algorithm, plan.Shape) + (isChosen ? ", which takes master-slave here" : "")],
            .. decomposer is null ? Parts(plan) : Team(problem, decomposer),
            .. plan.Goals.Objectives > 1 ? [["front", $"up to {Wording.Count(plan.FrontSize, "point")}"]] : Array.Empty<string[]>(),
        ];
    }

    /// <summary>A portfolio, islands and a master have no one population, so their size is shown only if it was set.</summary>
    private static string Describe(AlgorithmChoice choice, Shape shape)
    {
        var particles = AlgorithmChoice.ParticlesSetting;
        var hasSize = choice[particles] is not null || choice.Name is not ("auto" or "islands" or "master-slave");
        var size = hasSize ? $", {Wording.Count(choice.Particles(shape), "particle")}" : "";
        var others = choice.Algorithm.Settings.Where(setting => setting != particles && choice[setting] is not null);
        return choice.Name + size + string.Concat(others.Select(setting => $", {setting.Name} {setting.Show(choice[setting]!.Value)}"));
    }

    private static string[][] Team(Problem problem, IDecomposer decomposer)
    {
        var (choice, shape, scheme) = (problem.Plan.Algorithm, problem.Plan.Shape, problem.Plan.Algorithm.Scheme);
        var slave = (problem.Transport is null ? scheme.Slave : TransportMakeup.Slave(scheme)) is { } given
            ? Describe(given, TeamAlgorithms.Largest(scheme, shape))
            : scheme.IsLiteral ? "the paper's swarm on one source, with its repair"
            : problem.Transport is null ? "auto" : "annealed moves of loads";
        return
        [
            ["master", Describe(TeamAlgorithms.Improver(choice, shape), shape)],
            ["slaves", $"{scheme.Slaves}{(problem.Plan.Makeup is null ? " by turns" : "")}, running {slave}"],
            ["split", decomposer.Method],
        ];
    }

    private static IEnumerable<string[]> Parts(SearchPlan plan) => plan.Algorithm.Plan() is { } islands
        ?
        [
            .. islands.Islands.Select((island, i) => new[] { $"island {i + 1}", Describe(island, islands.Each(plan.Shape)) }),
            ["migration", $"after every {islands.EpochLength(plan.Horizon):N0} evaluations of each island"],
        ]
        : plan.Algorithm.Algorithm == Algorithms.Auto
            ? [["members", string.Join(", ", PortfolioAlgorithms.Members(plan.SetupFor(seed: 0))).ToLowerInvariant()]]
            : [];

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

    private static string[] Row(Definition definition) => [definition.Name, Short(definition.Text)];

    private static IEnumerable<string> Rules(StopRules stop) => new[]
    {
        stop.Evaluations is { } budget ? $"after {Wording.Count(budget, "evaluation")}" : null,
        stop.Iterations is { } passes ? $"after {Wording.Count(passes, "iteration")}" : null,
        stop.Time is { } time ? $"after {Words.Duration(time)}" : null,
        stop.Target is { } target ? $"on reaching {Words.Number(target)}" : null,
        stop.Stall is { } stall ? $"after {Wording.Count(stall, "evaluation")} without a better point" : null,
    }.OfType<string>();
}
