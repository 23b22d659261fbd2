using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Tests.Optimization;

/// <summary>
/// The requirements that every multi-objective optimiser must meet, and the geometry of Pareto fronts.
/// </summary>
public sealed class MultiObjectiveTests
{
    private const string Square = "variables: {x: {min: 0, max: 1}, y: {min: 0, max: 1}}\n";

    public static TheoryData<string> Algorithms =>
        [.. AlgorithmCatalog.All.Where(algorithm => algorithm.IsMultiObjective).Select(algorithm => algorithm.Name)];

    [Theory, MemberData(nameof(Algorithms))]
    public void With_mixed_senses_a_constraint_and_a_NaN_region_the_front_is_feasible_and_non_dominated(
        string algorithm
    )
    {
        var front = Solve(
            Square
                + "minimize: {a: x}\nmaximize: {b: y + 0 * sqrt(abs(x - 0.5) - 0.1)}\n"
                + "subject_to: y <= sqrt(x)\nfront_size: 30",
            algorithm
        );

        Assert.Equal(30, front.Length);
        Assert.All(front, point => Assert.InRange(Math.Sqrt(point[0]) - point[1], -1e-6, 0.02));
        Assert.All(front, point => Assert.NotInRange(point[0], 0.4001, 0.5999));
        Assert.All(front.Zip(front.Skip(1)), pair =>
            Assert.True(pair.First[0] < pair.Second[0] && pair.First[1] < pair.Second[1])
        );
        Assert.True(front[0][0] < 0.01 && front[^1][1] > 0.99);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Objectives_that_agree_or_are_constant_give_one_point_and_repeats_are_left_out(string algorithm)
    {
        const string IntegerVariables = "variables: {n: {type: integer, min: 1, max: 4}, x: {min: 0, max: 1}}\n";

        Assert.Equal(
            [
                [1, 2],
            ],
            Solve(IntegerVariables + "minimize: {a: n, b: 2 * n}", algorithm)
        );
        Assert.Equal(
            [
                [1, 7, 7],
            ],
            Solve(IntegerVariables + "minimize: {a: n, b: 7, c: 7}", algorithm)
        );
        Assert.Equal(
            [
                [1, -1],
                [2, -2],
                [3, -3],
                [4, -4],
            ],
            Solve(IntegerVariables + "minimize: {a: n, b: -n}", algorithm)
        );
        Assert.Single(Solve(Square + "minimize: {a: x, b: 1 - x}\nfront_size: 1", algorithm));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void It_follows_an_equality_and_without_a_feasible_point_minimises_the_violation(string algorithm)
    {
        var front = Solve(
            Square + "minimize: {a: x, b: y}\nsubject_to: x + y == 1\ntolerance: {equality: 1e-3}",
            algorithm
        );

        Assert.InRange(front.Length, 10, 100);
        Assert.All(front, point => Assert.Equal(1, point.Sum(), tolerance: 1e-3));
        Assert.All(Solve(Square + "minimize: {a: x, b: y}\nsubject_to: x >= 2", algorithm), point =>
            Assert.Equal(1, point[0], tolerance: 1e-3)
        );
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Costs_near_the_largest_double_leave_the_front_spread_and_finite(string algorithm)
    {
        var front = Solve(Square + "minimize: {a: 1.7e308 * (2*x - 1), b: 1.7e308 * (1 - 2*x), c: y}", algorithm);

        Assert.Equal(100, front.Length);
        Assert.InRange(front[ParetoDominance.IndexOfCompromise(front)][0], -1e308, 1e308);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Restoring_it_from_a_checkpoint_with_more_budget_does_not_change_its_final_state(string algorithm)
    {
        var problem = TestProblems
            .Read(
                $"{SampleProblems.Plain}maximize: {{a: 'x[3]', b: n}}\nfront_size: 9\nalgorithm: {algorithm}\n"
                    + "stop: {evaluations: 4000}"
            )
            .AsBlackBox();
        SearchState state = null;
        for (var budget = 4_000 % 37; budget <= 4_000; budget += 37)
        {
            var search = problem.WithBudget(budget).BeginSearch(seed: 1, state);
            search.RunToEnd();
            state = StateSerializer.RoundTrip(search.State);
        }

        Assert.Equal(StateSerializer.ToBytes(problem.Solve()), StateSerializer.ToBytes(state));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void With_an_equality_restoring_it_at_every_step_does_not_change_its_final_state(string algorithm)
    {
        var problem = TestProblems
            .Read(
                $"{SampleProblems.Plain}maximize: {{a: 'x[3]'}}\nsubject_to: x[1] + x[2] == 1\nfront_size: 9\n"
                    + $"algorithm: {algorithm}\nstop: {{evaluations: 2000}}"
            )
            .AsBlackBox();
        var search = problem.BeginSearch(seed: 1);
        while (search.ReasonToStop is null)
        {
            search.Step();
            search = problem.BeginSearch(seed: 1, StateSerializer.RoundTrip(search.State));
        }

        Assert.Equal(StateSerializer.ToBytes(problem.Solve()), StateSerializer.ToBytes(search.State));
    }

    [Theory, FullTier]
    [InlineData("zdt4-shifted", 0.871)]
    [InlineData("curved", 0.868)]
    [InlineData("dtlz1", 1.12)]
    public void The_portfolio_comes_close_to_the_true_front(string name, double hypervolume)
    {
        var problem = TestProblems.Read(Repository.Read($"benchmarks/problems/fronts/{name}.yaml"));

        Assert.InRange(
            Hypervolume.Compute(problem.Solve().Front(problem), problem.HypervolumeReference),
            hypervolume,
            1.01 * hypervolume
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_hypervolume_of_integer_costs_is_the_number_of_cells_that_they_dominate(int objectives)
    {
        var random = new Random(objectives);
        double[][] cells =
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(5, objectives))
                .Select(cell =>
                    Enumerable.Range(0, objectives).Select(k => Math.Floor(cell / Math.Pow(5, k)) % 5).ToArray()
                ),
        ];
        for (var trial = 0; trial < 30; trial++)
        {
            double[][] points =
            [
                .. Enumerable.Range(0, trial).Select(_ => cells[0].Select(_ => (double)random.Next(7)).ToArray()),
            ];

            var covered = cells.Count(cell => points.Any(point => ParetoDominance.WeaklyDominates(point, cell)));
            Assert.Equal(covered, Hypervolume.Compute(points, [.. cells[0].Select(_ => 5.0)]));
        }
    }

    [Fact]
    public void With_many_objectives_the_hypervolume_is_estimated_closely()
    {
        double[][] points =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(i => Enumerable.Range(0, 10).Select(k => k == i % 2 ? 0.5 : 0).ToArray()),
        ];

        Assert.Equal(0.75, Hypervolume.Compute(points, [.. points[0].Select(_ => 1.0)]), tolerance: 0.005);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Truncation_drops_the_point_that_contributes_the_least_hypervolume(int objectives)
    {
        var random = new Random(1);
        var reference = Enumerable.Repeat(1.1, objectives).ToArray();
        for (var trial = 0; trial < 20; trial++)
        {
            var onAPlane = Enumerable
                .Range(0, 15)
                .Select(_ => reference.Select(_ => random.NextDouble()).ToArray())
                .Select(point => point.Select(cost => cost / point.Sum()).ToArray());
            List<double[]> points = [.. ParetoDominance.Normalize([.. onAPlane]).OrderBy(point => point[0])];
            List<double[]> expected = [.. points];
            while (expected.Count > 6)
            {
                var droppable = expected.Where(point => !point.Contains(0));
                expected.Remove(droppable.MaxBy(point => Hypervolume.Compute(expected.Except([point]), reference)));
            }

            Assert.Equal(expected, FrontTruncation.Keep(points, point => point, count: 6));
        }
    }

    [Fact]
    public void Each_front_of_the_sort_holds_the_points_that_no_remaining_point_dominates()
    {
        var random = new Random(1);
        for (var objectives = 1; objectives < 5; objectives++)
        {
            List<ScoredPoint> remaining =
            [
                .. Enumerable
                    .Range(0, 200)
                    .Select(_ => new ScoredPoint(
                        [],
                        new(0, random.Next(4) / 3),
                        [.. Enumerable.Range(0, objectives).Select(_ => random.NextDouble())]
                    )),
            ];
            foreach (var front in NondominatedSorting.SortIntoFronts([.. remaining], epsilon: 0))
            {
                Assert.Equal(
                    remaining.Where(point => remaining.Count(other => other.WeaklyDominates(point)) == 1).ToHashSet(),
                    front.ToHashSet()
                );
                remaining.RemoveAll(front.Contains);
            }

            Assert.Empty(remaining);
        }
    }

    [Fact]
    public void Coverage_is_the_share_that_is_dominated_and_the_compromise_ignores_units()
    {
        double[][] some =
        [
            [0, 4000],
            [1, 1000],
            [4, 0],
        ];
        double[][] others =
        [
            [0, 4000],
            [2, 2000],
            [3, 500],
            [5, 0],
        ];

        Assert.Equal((0.5, 0), (ParetoDominance.Coverage(some, others), ParetoDominance.Coverage(others, some)));
        Assert.Equal(1, ParetoDominance.IndexOfCompromise(some));
    }

    private static double[][] Solve(string text, string algorithm)
    {
        var problem = TestProblems.Read($"{text}\nalgorithm: {algorithm}\nstop: {{evaluations: 6000}}");
        return problem.SolveAsAJob().Front(problem);
    }
}
