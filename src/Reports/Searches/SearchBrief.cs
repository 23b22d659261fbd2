using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Portfolios;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Models.Transport;
using SwarmOrleans.Reports.Comparisons;
using SwarmOrleans.Reports.Problems;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

internal sealed class SearchBrief(Problem problem) : Brief(problem)
{
    public override Criterion Criterion =>
        Criterion.Of<Point>(Problem.Model.Objectives[0].Name, Problem.Plan.Sense, best => (best.Objectives[0].Value, best.Violation));

    protected override IEnumerable<Passage> Body() =>
    [
        Lets(Problem.Model.Intermediates),
        .. Problem.Model.Objectives.Zip(Problem.Plan.Senses).GroupBy(one => one.Second, one => Row(one.First))
            .Select(sense => new Section($"{sense.Key}", sense)),
        new Section("Subject to", Problem.Model.Constraints.Select(Row)),
        GroupText.Decomposer(Problem) is { } decomposer ? GroupText.Of(Problem, decomposer) : new Note(),
    ];

    protected override string[]?[] Method()
    {
        var (plan, decomposer) = (Problem.Plan, GroupText.Decomposer(Problem));
        var isChosen = decomposer is not null && plan.Algorithm.Algorithm == Algorithms.Auto;
        return
        [
            ["algorithm", Describe(plan.Algorithm, plan.Shape) + (isChosen ? ", which takes master-slave here" : "")],
            .. decomposer is null ? Parts(plan) : Team(decomposer),
            .. plan.Goals.Objectives > 1 ? [["front", $"up to {Wording.Count(plan.FrontSize, "point")}"]] : Array.Empty<string[]>(),
            .. Start(whose: ""),
        ];
    }

    private string[][] Team(IDecomposer decomposer)
    {
        var (choice, shape, scheme) = (Problem.Plan.Algorithm, Problem.Plan.Shape, Problem.Plan.Algorithm.Scheme);
        var slave = (Problem.Transport is null ? scheme.Slave : TransportMakeup.Slave(scheme)) is { } given
            ? Describe(given, TeamAlgorithms.Largest(scheme, shape))
            : scheme.IsLiteral ? "the paper's swarm on one source, with its repair"
            : Problem.Transport is null ? "auto" : "annealed moves of loads";
        return
        [
            ["master", Describe(TeamAlgorithms.Improver(choice, shape), shape)],
            ["slaves", $"{scheme.Slaves}{(Problem.Plan.Makeup is null ? " by turns" : "")}, running {slave}"],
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
            ? [["members", string.Join(", ", PortfolioAlgorithms.Members(plan.SetupFor(seed: 0)).Select(MemberTitles.Title))]]
            : [];
}
