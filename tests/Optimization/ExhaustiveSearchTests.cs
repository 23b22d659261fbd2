using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Tests.Optimization;

/// <summary>The default algorithm tries every point of a small space, and says so only if it did.</summary>
public sealed class ExhaustiveSearchTests
{
    private const string Switches = "variables: {b: {type: binary, size: 4}}\n";

    [Theory]
    [InlineData("b: {type: binary, size: 4}", 16)]
    [InlineData("n: {type: integer, min: -3, max: 3}, c: {choices: [1e-12, 4.7e-12, 1]}, f: {min: 2, max: 2}", 21)]
    [InlineData("p: {type: permutation, size: 5}, q: {type: permutation, size: 3}, n: {type: binary}", 1440)]
    [InlineData("n: {type: integer, min: 999999999999000, max: 1e15}", 1001)]
    [InlineData("n: {type: integer, min: 7, max: 7}", 1)]
    public void Every_point_is_evaluated(string variables, int count)
    {
        HashSet<string> seen = [];

        var result = InMemorySearch.Solve(
            $"variables: {{{variables}}}\nevaluator: {{outputs: [y]}}\nminimize: y\nstop: {{evaluations: 5000}}",
            evaluator: point =>
            {
                seen.Add(string.Join(' ', point.Select(value => $"{value:R}")));
                return [point[0]];
            }
        );

        Assert.Equal(("exhausted", count), (result.StopReason, seen.Count));
        Assert.InRange(result.Evaluations, count, count + 20);
    }

    [Fact]
    public void Sixteen_points_take_sixteen_evaluations()
    {
        var result = InMemorySearch.Solve(
            $"{Switches}maximize: 5*b[1] + 4*b[2] + 3*b[3] + 3*b[4]\nsubject_to: 4*b[1] + 3*b[2] + 2*b[3] + 2*b[4] <= 7"
        );

        Assert.Equal(("exhausted", 16), (result.StopReason, result.Evaluations));
        Assert.Equal([0, 1, 1, 1], result.Best.Values);
    }

    [Fact]
    public void A_needle_is_found_under_a_constraint_in_picofarads()
    {
        var result = InMemorySearch.Solve(
            """
            variables: {n: {type: integer, min: 1, max: 300, size: 2}}
            maximize: if(n[1] == 17 and n[2] == 211, 1, 0) + if(n[1] == 212 and n[2] == 211, 2, 0)
            subject_to: n[1] * 1e-12 <= n[2] * 1e-12
            stop: {evaluations: 200000}
            """
        );

        Assert.Equal("exhausted", result.StopReason);
        Assert.Equal([17, 211], result.Best.Values);
    }

    [Fact]
    public void The_front_of_a_small_space_is_whole()
    {
        var result = InMemorySearch.Solve(
            "variables: {n: {type: integer, min: -20, max: 20}}\nminimize: {a: n^2, b: (n - 6)^2}"
        );

        Assert.Equal(("exhausted", 41), (result.StopReason, result.Evaluations));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], result.Points.Select(point => point.Values[0]));
    }

    [Theory]
    [InlineData("minimize: b[1] + random()\nstop: {evaluations: 2000}")]
    [InlineData("minimize: b[1]\nstop: {evaluations: 15}")]
    [InlineData("minimize: b[1]\nalgorithm: de\nstop: {evaluations: 2000}")]
    public void Noise_a_short_budget_or_a_named_algorithm_rule_it_out(string rest) =>
        Assert.Equal("evaluations", InMemorySearch.Solve(Switches + rest).StopReason);

    [Fact]
    public void An_integer_on_a_log_scale_is_searched_as_usual()
    {
        var result = InMemorySearch.Solve(
            "variables: {n: {type: integer, min: 1, max: 1000, scale: log}, b: {type: binary}}\nminimize: "
                + "(n - 300)^2 + b"
        );

        Assert.Equal(("evaluations", 0), (result.StopReason, result.Best.Objective));
    }

    [Fact]
    public void The_only_point_with_a_value_is_found() =>
        Assert.Equal(
            [40_000],
            InMemorySearch
                .Solve("variables: {n: {type: integer, min: 1, max: 50000}}\nminimize: sqrt(-abs(n - 40000))")
                .Best.Values
        );

    [Fact]
    public void A_program_that_turns_out_to_be_noisy_is_not_said_to_be_exhausted()
    {
        var noise = new Random(1);

        var result = InMemorySearch.Solve(
            $"{Switches}evaluator: {{outputs: [y]}}\nminimize: y\nstop: {{evaluations: 600}}",
            evaluator: point => [point.Sum() + noise.NextDouble()]
        );

        Assert.Equal("evaluations", result.StopReason);
    }

    [Fact]
    public void A_search_that_is_saved_at_every_step_ends_alike()
    {
        var problem = TestProblems.Read(
            "variables: {p: {type: permutation, size: 6}}\nminimize: sum(p[i] * sin(i) for i in 1..6)"
        );
        var search = problem.BeginSearch(seed: 1);

        while (search.ReasonToStop is null)
        {
            search.Step();
            search = problem.BeginSearch(seed: 1, StateSerializer.RoundTrip(search.State));
        }

        Assert.Equal((StopReason.Exhausted, 720), (search.ReasonToStop.Value, search.State.Evaluations));
        Assert.Equal([2, 1, 3, 5, 6, 4], search.State.BestPoint);
    }
}
