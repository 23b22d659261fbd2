using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// The covariance matrix C of CMA-ES, with a factor A for which C = A·Aᵀ. As in Krause, Arbonès and Igel (2016), A is
/// the Cholesky factor, which adapts as well as the eigenvectors do and is far quicker to compute.
/// </summary>
[GenerateSerializer, Alias("covariance")]
internal abstract class CovarianceMatrix(int dimensions)
{
    /// <summary>
    /// The diagonal of A: the standard deviation that each variable has once the earlier ones are given. An entry is 0
    /// if C is singular.
    /// </summary>
    [Id(0)]
    public double[] Deviations { get; } = [.. Enumerable.Repeat(1.0, dimensions)];

    /// <summary>An entry on the diagonal of C.</summary>
    public abstract double Variance(int dimension);

    /// <summary>C = decay · C + pathWeight · path · pathᵀ + Σ weight · step · stepᵀ.</summary>
    /// <param name="weights">One vector for each block of steps.</param>
    public abstract void Update(
        double decay,
        double pathWeight,
        double[] path,
        Vector512<double>[] weights,
        VectorBlock[] steps
    );

    /// <summary>Computes A from C.</summary>
    public abstract void Decompose();

    /// <summary>step = A·z, which turns standard normal vectors z into samples of N(0, C).</summary>
    public abstract void Transform(VectorBlock normals, VectorBlock steps);
}
