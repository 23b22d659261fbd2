using System.Globalization;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Games;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Tests.Games;

/// <summary>The default method finds Nash equilibria, and certifies only true ones.</summary>
public sealed class EquilibriumTests
{
    public static TheoryData<string> Benchmarks { get; } =
    [.. Directory.GetFiles(Repository.PathOf("benchmarks/problems/games")).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void Each_benchmark_game_is_certified_at_its_answer_and_no_agent_gains_along_a_grid(string file)
    {
        var text = Repository.Read($"benchmarks/problems/games/{file}");
        var problem = TestProblems.Read(text);
        var answer = text.Split('\n').FirstOrDefault(line => line.StartsWith("# Answer: "))?[10..];
        foreach (var game in Enumerable.Range(1, 2).Select(seed => problem.SolveGame(seed).Equilibrium))
        {
            Assert.True(game.Certified, game.Reason);
            game.Profile.AssertNear([
                .. answer?.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)) ?? [],
            ]);
            Assert.InRange(LargestGainAlongAxes(problem, game.Profile), 0, 1e-5);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("de")]
    [InlineData("ga")]
    [InlineData("{name: ga, elitism: false}")]
    [InlineData("cmaes")]
    [InlineData("copso")]
    [InlineData("{name: spso2011, particles: 12}")]
    public void With_any_optimiser_the_river_basin_ends_at_its_variational_equilibrium(string algorithm)
    {
        var game = InMemoryGame.Solve(SampleGames.Example("river-basin") + $"algorithm: {algorithm}").Equilibrium;

        game.Profile.AssertNear([21.144796, 16.027853, 2.725963], tolerance: 1e-5);
        Assert.Equal((true, true), (game.Certified, game.Profile.Variational));
        Assert.Equal([0.57436, 0], game.Profile.Prices.Select(price => Math.Round(price, 5)));
    }

    [Fact]
    public void A_generalised_equilibrium_is_not_certified_with_prices_that_do_not_support_it()
    {
        var model = TestProblems.Read(SampleGames.Example("river-basin")).Game;
        double[] point = [10, 10, 40.0 / 3];
        double[] prices = [0.57436, 0];
        var checks = model.Game.Players.Select(
            (player, index) =>
            {
                var request = new PlayerRequest(
                    index,
                    new DeviationCheckTask(prices),
                    player.Extract(point),
                    [.. player.OtherDimensions.Select(d => point[d])],
                    800,
                    Seed: 1
                );
                var turn = new PlayerTurnRunner(model.Game, request, new PlayerState());
                model.Payoffs[index].EvaluateQueries(turn, CancellationToken.None);
                return turn.Reply;
            }
        );

        var candidate = EquilibriumCandidate.FromChecks(model.Game, point, prices, [.. checks], isThorough: true);

        Assert.InRange(candidate.Regrets.Max(), 0, 1e-6);
        Assert.False(candidate.IsCertified);
    }

    [Theory]
    [InlineData("(x - y)^2", "(x - y)^2")]
    [InlineData("1e-12 * (x - y)^2", "1e-12 * (x - y)^2")]
    [InlineData("1e7 + (x - y)^2", "1e7 + (x - y)^2")]
    public void A_game_without_an_equilibrium_is_never_certified_whatever_its_units(string cat, string mouse)
    {
        var problem = TestProblems.Read(
            SampleGames
                .Pursuit.Replace("minimize: (x - y)^2", $"minimize: {cat}")
                .Replace("maximize: (x - y)^2", $"maximize: {mouse}")
        );

        Assert.All(Enumerable.Range(1, 4).Select(seed => problem.SolveGame(seed)), result =>
        {
            Assert.Equal(("stall", "cycling"), (result.StopReason, result.Equilibrium.Outcome));
            Assert.Matches(@"'(cat|mouse)' would gain \S+ with [xy] = ", result.Equilibrium.Reason);
        });
    }

    [Theory]
    [InlineData("{min: 0, max: 1e6}", "{type: binary}", "(x - 10 * y - 5)^2", "y * (10 - x)")]
    [InlineData("{min: 0, max: 1}", "{min: 0, max: 1}", "(x - y)^2", "(x - y)^2 - 1e9 * max(0, y - 0.98)")]
    [InlineData(
        "{type: binary}",
        "{type: integer, min: 0, max: 2}",
        "1e7 + 5 * (x != y)",
        "1e7 + 5 * (x != y) - 1e7 * (y == 2)"
    )]
    public void Neither_a_wide_range_nor_a_penalty_makes_the_check_lenient(
        string x,
        string y,
        string cost,
        string gain
    ) =>
        Assert.Equal(
            "cycling",
            InMemoryGame
                .Solve(
                    $"agents: {{a: {{variables: {{x: {x}}}, minimize: '{cost}'}}, b: {{variables: {{y: {y}}}, "
                        + $"maximize: '{gain}'}}}}"
                )
                .Equilibrium.Outcome
        );

    [Theory]
    [InlineData("min: 0, max: 1e6")]
    [InlineData("min: -1e12, max: 1e12")]
    [InlineData("min: 1e-6, max: 1e9, scale: log")]
    public void Bounds_that_stand_for_no_limit_change_neither_answer_nor_price(string bounds)
    {
        var profile = InMemoryGame
            .Solve(SampleGames.Duopoly.Replace("min: 0, max: 60", bounds) + "subject_to: x + y <= 15")
            .Equilibrium.Profile;

        profile.AssertNear([6, 9]);
        Assert.Equal(3, profile.Prices[0], tolerance: 1e-4);
    }

    [Fact]
    public void The_shortest_check_still_tries_the_corners_of_many_variables()
    {
        const string Text = """
            agents: {a: {variables: {x: {min: 0, max: 1, size: 7}}, maximize: sum(x)}}
            equilibrium: {check: 20}
            """;

        Assert.Equal(7, InMemoryGame.Solve(Text).Equilibrium.Profile.Agents[0].Objective);
    }

    [Fact]
    public void Followers_respond_even_if_the_search_is_cut_short()
    {
        var text =
            SampleGames.Duopoly
            + "  c: {variables: {z: {min: 0, max: 60}}, minimize: (z - x)^2}\nstop: {iterations: 2}";

        var values = InMemoryGame.Solve(text).Equilibrium.Profile.Values();

        Assert.Equal(values[0], values[2], tolerance: 1e-6);
    }

    [Fact]
    public void A_cooperative_optimum_that_the_budget_does_not_cover_is_left_out()
    {
        var problem = TestProblems.Read(SampleGames.Duopoly + "equilibrium: {cooperative: true}");

        var result = problem.WithBudget(problem.SolveGame().Evaluations - 1).SolveGame();

        Assert.Equal(
            ("evaluations", true, null),
            (result.StopReason, result.Equilibrium.Certified, result.Equilibrium.Cooperative)
        );
    }

    [Fact]
    public void The_check_finds_a_narrow_peak_that_best_responses_miss_and_the_search_continues_there()
    {
        var game = InMemoryGame
            .Solve(
                SampleGames.Duopoly.Replace("(24 - x - y) * x", "(24 - x - y) * x + 2000 * exp(-((x - 45) / 0.4)^2)")
            )
            .Equilibrium;

        Assert.True(game.Certified);
        game.Profile.AssertNear([45, 0], tolerance: 0.01);
    }

    [Theory]
    [InlineData("subject_to: x + y >= 130", "", "misses its constraints by 10")]
    [InlineData("", ", subject_to: y >= 61", "misses its constraints by 1")]
    public void Constraints_that_cannot_hold_are_named(string shared, string own, string message)
    {
        var game = InMemoryGame.Solve(SampleGames.Duopoly.Replace("* y}", $"* y{own}}}") + shared).Equilibrium;

        Assert.Equal("infeasible", game.Outcome);
        Assert.EndsWith(message, game.Reason);
        Assert.Equal(own == "" ? null : "b", Assert.Single(game.Profile.Constraints).Name);
    }

    [Fact]
    public void A_payoff_that_never_has_a_value_fails_the_job_and_one_that_has_it_in_places_does_not()
    {
        Assert.Contains(
            "the objective of 'b' has none",
            InMemoryGame.Solve(SampleGames.Duopoly.Replace("* y}", "* sqrt(-1 - y)}")).Error
        );
        Assert.True(
            InMemoryGame.Solve(SampleGames.Duopoly.Replace("* y}", "* y + log(y - 50)}")).Equilibrium.Certified
        );
    }

    [Fact]
    public void No_budget_is_exceeded_and_none_that_cuts_the_check_short_gives_a_certificate()
    {
        var problem = TestProblems.Read(SampleGames.Stepwise);
        foreach (var budget in new[] { 1, 13, 14, 15, 100, 1_000, 11_199, 30_000, 90_001 })
        {
            var result = problem.WithBudget(budget).SolveGame();

            Assert.InRange(result.Evaluations, 0, budget);
            Assert.Equal("evaluations", result.StopReason);
            Assert.True(budget >= problem.Game.Game.CheckCost || result.Equilibrium.Outcome == "budget");
        }
    }

    [Fact]
    public void Restarts_list_each_equilibrium_once()
    {
        var text =
            SampleGames.Example("river-fixed-cost").Replace("[0.10, 0.12, 0.15]", "[70, 70, 70]")
            + "equilibrium: {restarts: 24}";

        var game = InMemoryGame.Solve(text).Equilibrium;

        Assert.Equal([0, 1, 2], game.Profiles.Select(profile => Array.IndexOf(profile.Values(), 0)).Order());
        Assert.Equal(25, game.Profiles.Sum(profile => profile.Starts));
    }

    [Fact]
    public void The_cooperative_optimum_keeps_to_everyones_constraints()
    {
        var text =
            SampleGames.Duopoly.Replace("* y}", "* y, subject_to: y <= 9}")
            + "subject_to: x + y <= 10\nequilibrium: {cooperative: true}";

        var best = InMemoryGame.Solve(text).Equilibrium.Cooperative;

        best.AssertNear([1, 9]);
        Assert.Equal([14, 153], best.Agents.Select(agent => Math.Round(agent.Objective.Value, 4)));
    }

    [Fact]
    public void A_price_war_of_hundreds_of_steps_is_not_taken_for_a_cycle()
    {
        const string Text = """
            agents:
              shop:
                for: i in 1..2
                variables: {cents: {type: integer, min: 100, max: 500}}
                maximize: (cents[i] - 150) * if(cents[i] < cents[3 - i], 1, if(cents[i] == cents[3 - i], 0.5, 0))
            start: {cents: 500}
            """;

        var game = InMemoryGame.Solve(Text).Equilibrium;

        // At 152 cents, undercutting earns just as much as sharing, so both prices are equilibria.
        Assert.True(game.Profile.Values() is [151, 151] or [152, 152]);
        Assert.InRange(game.Rounds, 300, 1000);
    }

    [Fact]
    public void A_regret_within_the_given_tolerance_is_certified()
    {
        var game = InMemoryGame.Solve(SampleGames.Pursuit + "tolerance: {regret: 0.6}").Equilibrium;

        Assert.True(game.Certified);
        Assert.InRange(game.Profile.LargestRegret.Value, 0.1, 0.6);
    }

    [Fact]
    public void A_chain_of_dependent_players_is_solved_in_one_pass()
    {
        var game = InMemoryGame.Solve(SampleGames.Example("aerofoil")).Equilibrium;

        Assert.Equal((true, 0), (game.Certified, game.Rounds));
        game.Profile.AssertNear([1, 1.291089, 1.535032]);
        Assert.All(game.Profile.Values()[14..], height => Assert.Equal(2.400691, height, tolerance: 1e-6));
    }

    [Theory]
    [InlineData(SampleGames.Stepwise + "stop: {evaluations: 150000}")]
    [InlineData(SampleGames.Pursuit)]
    [InlineData(SampleGames.Duopoly + "equilibrium: {method: paper, exchange: in-turn}")]
    [InlineData(SampleGames.Duopoly + "equilibrium: {method: paper}\nalgorithm: cmaes")]
    [InlineData(SampleGames.Duopoly + "equilibrium: {method: paper}\nalgorithm: ga")]
    public void Saved_and_loaded_at_every_step_a_game_ends_the_same(string text) =>
        Assert.Equal(
            InMemoryGame.Solve(text).GameDigest(),
            TestProblems.Read(text).SolveGame(roundTripEachStep: true).GameDigest()
        );

    /// <summary>
    /// Returns the most that a player gains by moving one variable along a grid, relative to the player's payoff. It
    /// uses only the interpreter, so it is independent of the solver.
    /// </summary>
    private static double LargestGainAlongAxes(ProblemDefinition problem, StrategyProfileResult profile)
    {
        var model = problem.Game;
        var point = profile.Values();
        var largest = 0.0;
        var domains = problem.Variables.SelectMany(variable => variable.Domains).ToArray();
        var senses = model
            .Formulas.Players.SelectMany(player =>
                player.MemberNames.Select(_ => player.Sense == ObjectiveSense.Minimize ? -1 : 1)
            )
            .ToArray();
        foreach (var (index, player) in model.Game.Players.Index().Take(6))
        {
            var payoff = profile.Agents[index].Objective.Value;
            var moves = player.OwnDimensions.SelectMany(d => Enumerable.Range(0, 41).Select(step => (d, step)));
            foreach (var (d, step) in moves)
            {
                double[] moved = [.. point];
                var range = domains[d].Range;
                moved[d] = range.Round(range.Low + (range.Width * step / 40));
                var inspection = model.Inspect(moved, outputs: null, maxConstraints: 1000);
                if (inspection.Constraints.All(constraint => constraint.Violation == 0))
                {
                    var gain = senses[index] * (inspection.Payoffs[index] - payoff);
                    largest = Math.Max(largest, gain / (1 + Math.Abs(payoff)));
                }
            }
        }

        return largest;
    }
}
