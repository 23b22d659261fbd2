using SwarmOrleans.Contracts;

namespace SwarmOrleans.Tests.Simulations;

/// <summary>The oil-spill model: its weathering, its mass balance, its policies and its input checks.</summary>
public sealed class OilSpillTests
{
    private const string OneSlick = """
        model: oil-spill
        data:
          slicks: {tonnes: [5000], east_km: [45], north_km: [60]}
          teams: {alpha: [0], beta: [1]}

        """;

    private static readonly string[] Fates = ["afloat", "recovered", "evaporated", "dispersed"];

    /// <summary>The figures are those of a second implementation of the same equations.</summary>
    [Theory]
    [InlineData("open-sea", "nearest", 89.0, 0.47, 89.6, 47.35, 21.53)]
    [InlineData("boomed", "nearest", 177.9, 51.1, 39.0, 89.00, 58.40)]
    [InlineData("paper-fit", "nearest", 176.3, 54.7, 35.2, 96.74, 68.61)]
    public void Each_preset_weathers_and_is_cleaned_as_known(
        string physics,
        string policy,
        double hours,
        double recovered,
        double evaporated,
        double afterAnHour,
        double afterADay
    )
    {
        List<double> afloat = [];

        var solution = InMemorySimulation.Simulate(
            InMemorySimulation.Sanchi(physics, $"policy: {policy}"),
            (spill, snapshot) => afloat.Add(spill.FieldValues(snapshot, "slick", "afloat_tonnes").Sum() / 1130)
        );

        const double Tolerance = 0.06;
        Assert.Equal(hours, solution.Metric("hours"), Tolerance);
        Assert.Equal(afterAnHour, afloat[0], Tolerance);
        Assert.Equal(afterADay, afloat[23], Tolerance);
        Assert.Equal(recovered, solution.Metric("recovered_percent"), Tolerance);
        Assert.Equal(evaporated, solution.Metric("evaporated_percent"), Tolerance);
    }

    [Theory, FullTier]
    [InlineData("policy: nearest-free", 149.7, 149.9)]
    [InlineData("evaluations_per_step: 2000", 120, 131)]
    public void Spreading_the_teams_and_planning_both_beat_sending_all_to_the_nearest_slick(
        string line,
        double min,
        double max
    ) =>
        Assert.InRange(
            InMemorySimulation.Simulate(InMemorySimulation.Sanchi("paper-fit", line)).Metric("hours"),
            min,
            max
        );

    [Theory]
    [InlineData("open-sea", "policy: nearest-free")]
    [InlineData(
        "boomed\n  drift_east_km_h: 2\n  skimming_factor: 1e5\n  stop_percent: 0",
        "policy: nearest\nsteps: 30"
    )]
    [InlineData(
        "paper-fit\n  evaporation_seconds_per_hour: 1e9\n  sub_steps: 1",
        "evaluations_per_step: 40\nsteps: 30"
    )]
    [InlineData("paper-fit\n  objective: recovered", "horizon: 6\nevaluations_per_step: 40\nsteps: 30")]
    public void At_every_step_each_slicks_oil_is_accounted_for_and_the_teams_hold_what_was_recovered(
        string physics,
        string rest
    )
    {
        double[] initialTonnes = null;

        InMemorySimulation.Simulate(InMemorySimulation.Sanchi(physics, rest), (spill, snapshot) =>
        {
            initialTonnes ??= spill.FieldValues(spill.CreateInitialSnapshot(), "slick", "afloat_tonnes");
            double[][] fates = [.. Fates.Select(fate => spill.FieldValues(snapshot, "slick", $"{fate}_tonnes"))];
            Assert.All(initialTonnes.Index(), slick =>
                Assert.Equal(slick.Item, fates.Sum(fate => fate[slick.Index]), tolerance: 1e-8)
            );
            Assert.All(fates.SelectMany(fate => fate), tonnes => Assert.True(tonnes >= 0));
            Assert.Equal(
                fates[1].Sum(),
                spill.FieldValues(snapshot, "team", "recovered_tonnes").Sum(),
                tolerance: 1e-7
            );
        });

        Assert.NotNull(initialTonnes);
    }

    [Fact]
    public void A_team_skims_only_once_it_has_arrived()
    {
        List<(double Hours, bool Recovers)> steps = [];

        InMemorySimulation.Simulate(OneSlick + "policy: nearest\nsteps: 4", (spill, snapshot) =>
            steps.Add(
                (
                    Math.Round(spill.FieldValues(snapshot, "team", "step_skimming_hours")[0], 9),
                    spill.FieldValues(snapshot, "team", "step_recovered_tonnes")[0] > 0
                )
            )
        );

        Assert.Equal([(0, false), (0, false), (0.5, true), (1, true)], steps);
    }

    [Fact]
    public void A_horizon_that_is_shorter_than_the_travel_to_a_slick_gets_a_warning()
    {
        Assert.Contains("take 3 steps to pay", Assert.Single(TestProblems.Read(OneSlick + "horizon: 2").Warnings));
        Assert.Empty(
            TestProblems
                .Read(OneSlick + "horizon: 3")
                .Warnings.Concat(TestProblems.Read(InMemorySimulation.Sanchi("boomed")).Warnings)
        );
    }

    [Fact]
    public void A_column_that_may_be_misspelt_gets_a_warning() =>
        Assert.Contains(
            "reads no column 'sped' of 'teams'; it takes its defaults for speed_km_h",
            Assert.Single(
                TestProblems.Read(OneSlick.Replace("beta: [1]", "beta: [1], sped: [5]") + "horizon: 3").Warnings
            )
        );

    [Theory]
    [InlineData("optimize", "nearest", "nearest")]
    [InlineData("nearest", "de", "de")]
    public void The_command_lines_algorithm_may_be_a_policy_or_replace_one(
        string policy,
        string algorithm,
        string used
    ) => Assert.Equal(used, TestProblems.Read($"{OneSlick}policy: {policy}", overrides: new(algorithm)).AlgorithmName);

    [Fact]
    public void A_team_drifts_along_with_its_slick()
    {
        var agents = InMemorySimulation
            .Simulate(OneSlick + "  drift_north_km_h: -1.5\npolicy: nearest\nsteps: 10")
            .Agents;

        Assert.All(agents, kind =>
            Assert.Equal(45, kind.Columns.Single(column => column.Name == "north_km").Numbers[0], tolerance: 1e-9)
        );
    }

    [Fact]
    public void The_objective_counts_the_recovered_oil_or_all_that_is_removed()
    {
        static SimulationSolution Plan(string objective) =>
            InMemorySimulation.Simulate(
                InMemorySimulation.Sanchi(
                    $"paper-fit\n  objective: {objective}",
                    "steps: 12\nevaluations_per_step: 200"
                )
            );

        var recovered = Plan("recovered");
        var removed = Plan("removed");

        // Both give the tonnes in one percent of the spill.
        Assert.Equal(
            recovered.Objective.Value / recovered.Metric("recovered_percent"),
            removed.Objective.Value / (100 - removed.Metric("afloat_percent")),
            tolerance: 1e-6
        );
    }

    [Theory]
    [InlineData("tonnes: [5000]", "tonnes: [-5]", "3:3: in row 1 of 'slicks', 'tonnes' is -5; it must be 0 at least")]
    [InlineData("tonnes: [5000]", "tonnes: [0]", "nothing to clean")]
    [InlineData("tonnes:", "tons:", "needs a column 'tonnes'; it has tons")]
    [InlineData("[5000]", "[much]", "has text")]
    [InlineData("teams:", "team:", "needs 'teams'")]
    [InlineData("  teams:", "  wind: 5\n  teams:", "4:3: unknown oil-spill datum 'wind'")]
    [InlineData("  teams:", "  physics: bomed\n  teams:", "did you mean 'boomed'?")]
    [InlineData("  teams:", "  oil_density: 1.1\n  teams:", "would not float")]
    [InlineData("beta: [1]}", "beta: [1]}\npolicy: closest", "expected one of: optimize, nearest, nearest-free")]
    [InlineData("beta: [1]}", "beta: [1]}\nminimize: 1", "brings its own agents")]
    [InlineData("{alpha: [0], beta: [1]}", "{name: [A, A], alpha: [0, 0], beta: [1, 1]}", "are called 'A'")]
    [InlineData("  teams:", "  oil_density: 850\n  teams:", "is in t/m³")]
    [InlineData("  teams:", "  sub_steps: 1.9\n  teams:", "must be a whole number")]
    [InlineData("  teams:", "  drift_east_km_h: 40\n  teams:", "cannot keep up")]
    [InlineData("oil-spill", "oil-spil", "did you mean 'oil-spill'?")]
    public void A_mistake_is_reported(string original, string mistake, string message) =>
        Assert.Contains(message, TestProblems.ErrorOf(OneSlick.Replace(original, mistake)));
}
