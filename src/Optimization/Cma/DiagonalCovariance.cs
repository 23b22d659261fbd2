using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// The diagonal covariance of sep-CMA-ES, which learns only each variable's scale. It takes n operations for each
/// point.
/// </summary>
[GenerateSerializer, Alias("diagonal-covariance")]
internal sealed class DiagonalCovariance(int dimensions) : CovarianceMatrix(dimensions)
{
    [Id(0)]
    private readonly double[] _variances = [.. Enumerable.Repeat(1.0, dimensions)];

    public override double Variance(int dimension) => _variances[dimension];

    public override void Transform(VectorBlock normals, VectorBlock steps)
    {
        for (var d = 0; d < Deviations.Length; d++)
        {
            steps.Rows[d] = Deviations[d] * normals.Rows[d];
        }
    }

    public override void Update(
        double decay,
        double pathWeight,
        double[] path,
        Vector512<double>[] weights,
        VectorBlock[] steps
    )
    {
        for (var d = 0; d < _variances.Length; d++)
        {
            var squares = Vector512<double>.Zero;
            for (var block = 0; block < steps.Length; block++)
            {
                var step = steps[block].Rows[d];
                squares += weights[block] * step * step;
            }

            _variances[d] = (decay * _variances[d]) + (pathWeight * path[d] * path[d]) + VectorMath.SumOfLanes(squares);
        }
    }

    public override void Decompose()
    {
        for (var d = 0; d < Deviations.Length; d++)
        {
            Deviations[d] = Math.Sqrt(Math.Max(_variances[d], 0));
        }
    }
}
