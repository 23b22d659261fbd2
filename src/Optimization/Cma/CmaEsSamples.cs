using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// The samples of one generation of CMA-ES, in blocks: their standard normal vectors z, their steps y = A·z, and their
/// weights. Unused lanes have no weight.
/// </summary>
internal sealed class CmaEsSamples
{
    private readonly Vector512<double>[] _parentWeights;

    public CmaEsSamples(VectorBlock[] normals, CovarianceMatrix covariance)
    {
        Normals = normals;
        Steps = Array.ConvertAll(normals, block => new VectorBlock(block.Rows.Length));
        CovarianceWeights = new Vector512<double>[normals.Length];
        _parentWeights = new Vector512<double>[normals.Length];
        for (var block = 0; block < normals.Length; block++)
        {
            covariance.Transform(normals[block], Steps[block]);
        }
    }

    public VectorBlock[] Normals { get; }

    public VectorBlock[] Steps { get; }

    /// <summary>Of the rank-μ update, with its learning rate.</summary>
    public Vector512<double>[] CovarianceWeights { get; }

    /// <param name="ranking">The indices of the samples, best first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AssignWeights(int[] ranking, CmaEsParameters parameters)
    {
        var weights = MemoryMarshal.Cast<Vector512<double>, double>(CovarianceWeights.AsSpan());
        for (var rank = 0; rank < ranking.Length; rank++)
        {
            weights[ranking[rank]] = parameters.Weights[rank];
        }

        for (var block = 0; block < Normals.Length; block++)
        {
            var rows = Normals[block].Rows;
            var squaredLength = Vector512<double>.Zero;
            foreach (var z in rows)
            {
                squaredLength += z * z;
            }

            // A negative weight is scaled to a step of the typical length, which keeps C positive definite.
            var weight = CovarianceWeights[block];
            var isNegative = Vector512.LessThan(weight, Vector512<double>.Zero);
            var rescaled = Vector512.ConditionalSelect(isNegative, weight * rows.Length / squaredLength, weight);
            _parentWeights[block] = Vector512.AndNot(weight, isNegative);
            CovarianceWeights[block] = parameters.RankMuRate * rescaled;
        }
    }

    /// <summary>The weighted mean of the better half.</summary>
    /// <param name="samples"><see cref="Normals"/> or <see cref="Steps"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Recombine(VectorBlock[] samples)
    {
        var mean = new double[samples[0].Rows.Length];
        for (var i = 0; i < mean.Length; i++)
        {
            var sums = Vector512<double>.Zero;
            for (var block = 0; block < samples.Length; block++)
            {
                sums += _parentWeights[block] * samples[block].Rows[i];
            }

            mean[i] = VectorMath.SumOfLanes(sums);
        }

        return mean;
    }
}
