namespace SwarmOrleans.Tests.Trust;

/// <summary>
/// With a noisy objective, the result is the point with the best mean, and its reported value is unbiased.
/// </summary>
public sealed class NoiseTests
{
    /// <summary>
    /// Stock against a demand that is uniform up to 50. The mean cost is least, 20, at a stock of 40.
    /// </summary>
    private const string Stock = """
        variables: {stock: {min: 0, max: 80}}
        let: {demand: 50 * random()}
        minimize: max(stock - demand, 0) + 4 * max(demand - stock, 0)

        """;

    private const string Measured =
        "variables: {x: {min: -4, max: 4, size: 2}}\nminimize: loss\nstop: {evaluations: 3000}\n";

    [Theory]
    [InlineData("auto")]
    [InlineData("de")]
    [InlineData("copso")]
    [InlineData("islands")]
    [InlineData("master-slave")]
    public void The_point_has_the_best_mean_and_the_objective_is_an_honest_estimate_of_it(string algorithm)
    {
        var result = InMemorySearch.Solve($"{Stock}algorithm: {algorithm}");

        var stock = result.Best.Values[0];
        var mean = ((stock * stock) + (4 * (50 - stock) * (50 - stock))) / 100;
        var error = result.Best.StandardErrors[0].Value;
        Assert.InRange(mean, 20, 20.6);
        Assert.InRange(result.Best.Objective, mean - (4 * error), mean + (4 * error));
        Assert.InRange(error, 0.05, 0.5);
        Assert.Equal((100_000, null), (result.Evaluations, result.Warnings));
    }

    [Fact]
    public void Over_many_seeds_the_estimates_err_as_much_as_their_standard_errors_say()
    {
        const string Text =
            "variables: {x: {min: -3, max: 3}}\nminimize: x^2 + 10 * random()\nstop: {evaluations: 1000}";

        double[] scores =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(seed => InMemorySearch.Solve(Text, seed).Best)
                .Select(best =>
                    (best.Objective - 5 - (best.Values[0] * best.Values[0])) / best.StandardErrors[0].Value
                ),
        ];

        Assert.InRange(scores.Average(), -0.25, 0.25);
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.8, 1.25);
    }

    [Theory]
    [InlineData("noisy: true", 0)]
    [InlineData("", 1)]
    public void A_noisy_program_is_averaged_whether_or_not_it_is_declared(string declared, int warnings)
    {
        var random = new Random(3);

        var result = InMemorySearch.Solve($"{Measured}evaluator: {{outputs: [loss], {declared}}}", evaluator: x =>
            [7 + Math.Pow(x[0] - 1, 2) + (x[1] * x[1]) + (4 * (random.NextDouble() - 0.5))]
        );

        var mean = 7 + Math.Pow(result.Best.Values[0] - 1, 2) + Math.Pow(result.Best.Values[1], 2);
        Assert.InRange(mean, 7, 7.3);
        Assert.Equal(mean, result.Best.Objective, 4 * result.Best.StandardErrors[0].Value);
        Assert.Equal((3_000, warnings), (result.Evaluations, result.Warnings?.Length ?? 0));
    }

    [Fact]
    public void A_program_that_repeats_itself_but_for_its_last_digits_is_not_taken_for_noisy()
    {
        var random = new Random(3);

        var best = InMemorySearch
            .Solve($"{Measured}evaluator: {{outputs: [loss]}}", evaluator: x =>
                [(7 + Math.Pow(x[0] - 1, 2) + (x[1] * x[1])) * (1 + (1e-14 * random.NextDouble()))]
            )
            .Best;

        Assert.Null(best.StandardErrors);
        best.Objective.AssertNear(7, 1e-10);
    }

    [Fact]
    public void A_noisy_constraint_must_hold_in_the_mean_and_an_exact_one_exactly()
    {
        const string Text = """
            variables: {w: {min: 0, max: 1, size: 2}}
            maximize: w[1] + random()
            subject_to: ['w[1] + (random() - 0.5) <= 0.6', sum(w) == 1]
            """;

        var best = InMemorySearch.Solve(Text).Best;

        Assert.True(best.IsFeasible);
        Assert.InRange(best.Values[0], 0.5, 0.605);
        Assert.Equal(1, best.Values.Sum(), 1e-10);
        Assert.DoesNotContain(best.Constraints, constraint => constraint.Violation > 0);
    }

    [Fact]
    public void Each_point_of_a_noisy_front_has_fresh_means() =>
        Assert.All(
            InMemorySearch
                .Solve("variables: {x: {min: 0, max: 1}}\nminimize: {a: x + random(), b: 1 - x + random()}")
                .Points,
            point =>
            {
                Assert.Equal(point.Values[0] + 0.5, point.Objectives[0].Value, 5 * point.StandardErrors[0].Value);
                Assert.InRange(point.StandardErrors[1].Value, 0.005, 0.05);
            }
        );

    [Fact]
    public void A_target_is_reached_by_the_mean_and_one_that_only_luck_reaches_does_not_keep_the_search_going()
    {
        var reached = InMemorySearch.Solve($"{Stock}stop: {{target: 30}}");
        var missed = InMemorySearch.Solve($"{Stock}stop: {{target: 5}}");

        Assert.Equal(("target", "evaluations"), (reached.StopReason, missed.StopReason));
        Assert.InRange(reached.Best.Objective, 17, 30);
        Assert.InRange(missed.Best.Objective, 19, 21);
    }

    [Fact]
    public void A_budget_that_is_too_small_for_fresh_samples_gets_a_warning()
    {
        var result = InMemorySearch.Solve($"{Stock}stop: {{evaluations: 8}}");

        Assert.Null(result.Best.StandardErrors);
        Assert.Contains("may be lucky", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_lucky_answer_of_a_program_does_not_end_the_search_at_its_target(int seed)
    {
        var noise = new Random(seed);
        var text =
            "variables: {x: {min: -1, max: 1}}\nevaluator: {outputs: [f]}\nminimize: f\n"
            + "stop: {target: 0, evaluations: 2000}";

        var best = InMemorySearch
            .Solve(text, seed, evaluator: x => [1 + (x[0] * x[0]) + (8 * (noise.NextDouble() - 0.5))])
            .Best;

        Assert.InRange(best.Objective, 0.3, 2.5);
        Assert.NotEmpty(best.StandardErrors);
    }

    [Theory]
    [InlineData("-x + if(random() < 0.05 * x, 100, 0)", "large losses are rare")]
    [InlineData("50 * x + if(random() < 0.002, 1e5 * (1 - x), 0)", "large losses are rare")]
    [InlineData("x + sqrt(x - random())", "fresh draws at the answer had no finite value")]
    public void Noise_that_misleads_the_search_is_named_in_a_warning(string objective, string warning) =>
        Assert.Contains(
            warning,
            InMemorySearch.Solve($"variables: {{x: {{min: 0, max: 1}}}}\nminimize: {objective}").Warnings[0]
        );

    [Fact]
    public void Rare_large_losses_do_not_leave_the_search_at_the_worst_point() =>
        Assert.InRange(
            InMemorySearch
                .Solve("variables: {x: {min: 0, max: 1}}\nminimize: -x + if(random() < 0.05 * x, 100, 0)")
                .Best.Objective,
            -0.01,
            2
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Large_noise_without_rare_losses_gets_no_warning(int seed) =>
        Assert.Null(
            InMemorySearch
                .Solve("variables: {q: {min: 0, max: 200}}\nmaximize: 10 * min(q, 50 + 100 * random()) - 4 * q", seed)
                .Warnings
        );

    [Fact]
    public void Averaging_does_not_multiply_the_cost_of_a_count_of_iterations() =>
        Assert.InRange(
            InMemorySearch.Solve($"{Stock}algorithm: spso\nstop: {{iterations: 200}}").Evaluations,
            16_000,
            24_000
        );

    [Fact]
    public void A_few_more_evaluations_do_not_replace_a_good_estimate()
    {
        const string Text = """
            variables: {x: {min: -5, max: 5}}
            minimize: x^2 + random()
            stop: {evaluations: 3001}
            """;

        var problem = TestProblems.Read(Text);
        var first = problem.BeginSearch(seed: 1);
        first.RunToEnd();
        var estimate = first.State.BestEstimate;

        var extended = problem.WithBudget(3_003).BeginSearch(seed: 1, first.State);
        extended.RunToEnd();

        Assert.Equal((3_003, estimate), (extended.State.Evaluations, extended.State.BestEstimate));
    }
}
