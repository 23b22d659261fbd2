using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Exhaustive;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Reports.Problems;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

/// <summary>
/// Describes an optimisation problem for <c>swarm check</c>: its objectives, constraints and algorithm.
/// </summary>
internal sealed class SearchProblemSummarizer(ProblemDefinition problem) : ProblemSummarizer(problem)
{
    internal override ComparisonCriterion Criterion =>
        ComparisonCriterion.Create<PointSolution>(Problem.Formulas.Objectives[0].Name, Problem.Plan.Sense, best =>
            (best.Objectives[0].Value, best.Violation)
        );

    protected override IEnumerable<TextBlock> DescribeModel() =>
        [
            DescribeIntermediates(Problem.Formulas.Intermediates),
            .. Problem
                .Formulas.Objectives.Zip(Problem.Plan.Senses)
                .GroupBy(pair => pair.Second, pair => ToRow(pair.First))
                .Select(sense => new TextTable($"{sense.Key}", sense)),
            new TextTable("Subject to", Problem.Formulas.Constraints.Select(ToRow)),
            DecompositionText.FindDecomposer(Problem) is { } decomposer
                ? DecompositionText.Describe(Problem, decomposer)
                : new TextParagraph(),
        ];

    protected override string[]?[] DescribeMethod()
    {
        var plan = Problem.Plan;
        var decomposer = DecompositionText.FindDecomposer(Problem);
        var isChosen = decomposer is not null && plan.Algorithm.Descriptor == AlgorithmCatalog.Auto;
        List<string[]> rows =
        [
            ["algorithm", Describe(plan.Algorithm, plan.Shape) + (isChosen ? ", which takes master-slave here" : "")],
        ];
        rows.AddRange(decomposer is null ? DescribeComponents(plan) : DescribeMasterSlave(decomposer));
        if (plan.Criteria.Objectives > 1)
        {
            rows.Add(["front", $"up to {MessagePhrases.Count(plan.FrontSize, "point")}"]);
        }

        return [.. rows, .. DescribeStartAndCost(suffix: "")];
    }

    private string[][] DescribeMasterSlave(IVariableDecomposer decomposer)
    {
        var choice = Problem.Plan.Algorithm;
        var shape = Problem.Plan.Shape;
        var scheme = Problem.Plan.Algorithm.MasterSlave;
        var model = Problem.SearchModel;
        var slaveAlgorithm = model is null ? scheme.Slave : model.GetSlaveAlgorithm(scheme);
        var slave = slaveAlgorithm is null
            ? model?.DescribeOwnSlave(scheme) ?? "auto"
            : Describe(slaveAlgorithm, MasterSlaveAlgorithm.LargestSubproblem(scheme, shape));
        return
        [
            ["master", Describe(MasterSlaveAlgorithm.MasterChoice(choice, shape), shape)],
            ["slaves", $"{scheme.Slaves}{(Problem.Plan.Decomposable is null ? " by turns" : "")}, running {slave}"],
            ["split", decomposer.Description],
        ];
    }

    private static IEnumerable<string[]> DescribeComponents(SearchPlan plan)
    {
        if (plan.Algorithm.ToIslandModel() is { } islands)
        {
            return
            [
                .. islands.Islands.Select(
                    (island, i) => new[] { $"island {i + 1}", Describe(island, islands.ShapeOfIsland(plan.Shape)) }
                ),
                [
                    "migration",
                    $"after every {islands.EpochLength(plan.PlannedEvaluations):N0} evaluations of each island",
                ],
            ];
        }

        if (plan.Algorithm.Descriptor != AlgorithmCatalog.Auto)
        {
            return [];
        }

        if (plan.IsExhaustive)
        {
            var points = MessagePhrases.Count((long)ExhaustiveSearch.CountPoints(plan.Space.Box), "point");
            return
            [
                ["method", $"tries every point; the space has {points}"],
            ];
        }

        var members = AutoAlgorithm.Members(plan.SetupFor(seed: 0)).Select(ProposerKindExtensions.DisplayName);
        return
        [
            ["members", string.Join(", ", members)],
        ];
    }
}
