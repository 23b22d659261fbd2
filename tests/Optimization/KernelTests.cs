using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Cma;
using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Tests.Optimization;

/// <summary>The optimisers' vector kernels, against plain computations.</summary>
public sealed class KernelTests
{
    [Fact]
    public void Normal_numbers_agree_with_the_exact_transform_to_five_digits()
    {
        var random = new RandomStream(1);
        foreach (var u in Enumerable.Range(0, 2000).Select(_ => random.Next()).Concat([0, 1 - Math.Pow(2, -32)]))
        {
            var v = random.Next();
            var radius = Math.Sqrt(-2 * Math.Log(1 - u));

            BoxMullerTransform.Apply(Vector512.Create(u), Vector512.Create(v), out var first, out var second);

            Assert.Equal(radius * Math.Cos(Math.Tau * (v - 0.5)), first[0], tolerance: 5e-5);
            Assert.Equal(radius * Math.Sin(Math.Tau * (v - 0.5)), second[0], tolerance: 5e-5);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(640)]
    [InlineData(700)]
    public void A_ranking_is_a_stable_sort(int count)
    {
        var random = new RandomStream(2);
        Score Draw() => random.Chance(0.1) ? Score.Invalid : new(random.Below(9) - 4, random.Below(4) / 2.0);
        Score[] mixed = [.. Enumerable.Range(0, count).Select(_ => Draw())];
        var feasible = Array.ConvertAll(mixed, _ => new Score(random.Below(9), 0));

        foreach (var scores in new[] { mixed, feasible })
        {
            Assert.Equal(Enumerable.Range(0, count).OrderBy(i => scores[i].Relax(0.5)), ScoreRanking.Of(scores, 0.5));
        }
    }

    [Fact]
    public void The_factor_of_a_covariance_gives_the_matrix_back()
    {
        const int N = 7;
        var steps = new VectorBlock(N);
        new VectorRandom(3).FillNormal(steps.Rows);
        double[] path = [.. Enumerable.Range(1, N).Select(i => Math.Sin(i))];
        var covariance = new FullCovariance(N);
        var unitVectors = new VectorBlock(N);
        var factor = new VectorBlock(N);
        Enumerable.Range(0, N).ToList().ForEach(i => unitVectors[i, i] = 1);

        covariance.Update(decay: 0.5, pathWeight: 2, path, [Vector512.Create(0.25)], [steps]);
        covariance.Decompose();
        covariance.Transform(unitVectors, factor);

        foreach (var (i, j) in Enumerable.Range(0, N * N).Select(entry => Math.DivRem(entry, N)))
        {
            var expected =
                (i == j ? 0.5 : 0) + (2 * path[i] * path[j]) + (Vector512.Dot(steps.Rows[i], steps.Rows[j]) / 4);
            Assert.Equal(expected, Vector512.Dot(factor.Rows[i], factor.Rows[j]), tolerance: 1e-12);
        }
    }

    [Fact]
    public void A_least_squares_step_is_the_shortest_best_one_and_keeps_to_its_radius()
    {
        // One residual, 5 + 0.6 s₁ + 0.8 s₂.
        var model = new GaussNewtonModel(
            [
                [0.6],
                [0.8],
            ],
            [5]
        );

        var free = model.Step(radius: 100);
        var limited = model.Step(radius: 1);

        Assert.Equal([-3, -4], free.Select(value => Math.Round(value, 6)));
        Assert.Equal(25, model.PredictedDecrease(free), tolerance: 1e-9);
        Assert.InRange(VectorMath.Norm(limited), 0.99, 1.1);
        Assert.Equal(0.75, limited[0] / limited[1], tolerance: 1e-9);
    }

    [Fact]
    public void A_wide_range_maps_back_to_twelve_digits_at_every_magnitude()
    {
        var transform = new WideRangeTransform(new CoordinateRange(-1e30, 1e30) { Scale = 1 });

        foreach (var x in Enumerable.Range(-300, 590).Select(tenths => Math.Pow(10, tenths / 10.0)))
        {
            Assert.Equal(-1, transform.Unmap(transform.Map(-x)) / x, tolerance: 1e-12);
        }
    }
}
