using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Tests.Optimization;

/// <summary>Stop rules, scores and random numbers, and the convergence rates of the basic swarms.</summary>
public sealed class SearchTests
{
    private const string Sphere =
        "variables: {x: {min: -100, max: 100, size: 30}}\nminimize: sum(x[i]^2 for i in 1..30)\n";

    [Fact]
    public void A_target_ends_the_search_at_the_first_feasible_point_that_reaches_it()
    {
        const string Text = """
            variables: {x: {min: 0, max: 10}}
            maximize: x
            subject_to: x <= 5
            stop: {target: 4.999}
            """;

        var search = TestProblems.Read(Text).BeginSearch(seed: 1);

        search.RunToEnd();

        Assert.Equal(StopReason.Target, search.ReasonToStop);
        Assert.InRange(search.State.BestPoint[0], 4.999, 5.000001);
        Assert.InRange(search.State.Evaluations - search.State.BestEvaluation, 1, VectorBlock.Lanes);
    }

    [Fact]
    public void A_stall_ends_the_search_that_many_evaluations_after_its_best()
    {
        var search = TestProblems
            .Read("variables: {n: {type: integer, min: 0, max: 999}}\nminimize: n\nstop: {stall: 500}")
            .BeginSearch(1);

        search.RunToEnd();

        Assert.Equal(StopReason.Stall, search.ReasonToStop);
        Assert.InRange(search.State.Evaluations - search.State.BestEvaluation, 501, 500 + VectorBlock.Lanes);
    }

    [Fact]
    public void Vectors_of_scores_compare_as_single_scores_do()
    {
        double[] values = [-1e300, -1, 0, 1, 1e300, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        var all = (
            from objective in values
            from violation in values.Where(value => !(value < 0))
            select BlockScores.Create([Vector512.Create(objective)], Vector512.Create(violation))
        ).ToArray();

        Assert.All(all, one => Assert.All(all, other => Assert.Equal(one[0].Beats(other[0]), one.Beats(other).Any)));
        Assert.All(all, scores => Assert.Equal(scores[0].IsValid, scores.Beats(BlockScores.Invalid).Any));
        Assert.True(new Score(Cost: 9, Violation: 0).Beats(new Score(Cost: 1, Violation: 1e-9)));
    }

    [Fact]
    public void Diversity_is_the_mean_distance_from_the_centre_of_the_particles_in_use()
    {
        VectorBlock[] blocks = [new(dimensions: 2), new(dimensions: 2)];
        for (var particle = 0; particle < 16; particle++)
        {
            // Only the first ten particles are in use.
            double[] point = particle switch
            {
                >= 10 => [99, 99],
                _ when particle % 2 == 0 => [4, 6],
                _ => [-2, -2],
            };
            blocks[particle / VectorBlock.Lanes].Write(particle % VectorBlock.Lanes, point);
        }

        Assert.Equal(
            5,
            PopulationDiversity.MeanDistance(blocks, count: 10, [new(-100, 100), new(-100, 100)]),
            tolerance: 1e-12
        );
    }

    [Fact]
    public void The_two_uniforms_of_a_draw_fill_the_unit_square_evenly_in_every_lane()
    {
        var cells = new int[VectorBlock.Lanes, 4, 4];
        var draws = new VectorRandom(seed: 1).Load();
        for (var i = 0; i < 16_000; i++)
        {
            draws.NextPair(out var first, out var second);
            for (var lane = 0; lane < VectorBlock.Lanes; lane++)
            {
                cells[lane, (int)Math.Floor(4 * first[lane]), (int)Math.Floor(4 * second[lane])]++;
            }
        }

        Assert.All(cells.Cast<int>(), count => Assert.InRange(count, 880, 1120));
    }

    [Theory]
    [InlineData("copso", 0, 1e-42)]
    [InlineData("{name: copso, preset: literal}", 1e-8, 1e-2)]
    [InlineData("{name: copso, preset: literal, forget: true}", 1e-22, 1e-13)]
    [InlineData("spso", 1e-9, 1e-5)]
    [InlineData("rpso", 1e-36, 1e-28)]
    [InlineData("cpso", 1e-25, 1e-17)]
    public void Each_variant_converges_on_the_sphere_at_its_own_rate(string algorithm, double low, double high)
    {
        var problem = TestProblems.Read($"{Sphere}algorithm: {algorithm}\nstop: {{evaluations: 80080}}");

        var costs = Enumerable.Range(1, 11).Select(seed => problem.Solve(seed).BestScore.Cost).Order().ToArray();

        Assert.InRange(costs[5], low, high);
    }

    [Fact]
    public void The_incremental_swarm_gains_one_particle_a_pass()
    {
        var search = TestProblems.Read($"{Sphere}algorithm: ipso\nstop: {{evaluations: 55}}").BeginSearch(seed: 1);

        search.RunToEnd();

        Assert.Equal([1, 3, 6, 10, 15, 21, 28, 36, 45, 55], search.TakeSamples().Select(sample => sample.Evaluations));
    }
}
