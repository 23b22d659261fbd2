using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// A full covariance matrix, which learns how the variables interact. It takes n² operations for each point.
/// </summary>
[GenerateSerializer, Alias("full-covariance")]
internal sealed class FullCovariance(int dimensions) : CovarianceMatrix(dimensions)
{
    /// <summary>C, row by row. Like the factor, it is used only up to the diagonal.</summary>
    [Id(0)]
    private readonly double[] _matrix = Identity(dimensions);

    [Id(1)]
    private readonly double[] _factor = Identity(dimensions);

    /// <summary>False in a checkpoint of 0.1.0, whose factor holds eigenvectors.</summary>
    [Id(2)]
    private bool _hasCholeskyFactor = true;

    /// <summary>For each variable in turn, its steps in all samples.</summary>
    [NonSerialized]
    private Vector512<double>[]? _stepsByVariable;

    private int N => Deviations.Length;

    public override double Variance(int dimension) => _matrix[dimension * (N + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(VectorBlock normals, VectorBlock steps)
    {
        if (!_hasCholeskyFactor)
        {
            Decompose();
        }

        // Two rows at a time share their loads, and their sums overlap in the processor.
        var n = N;
        var i = 0;
        for (; i + 1 < n; i += 2)
        {
            var z = normals.Rows.AsSpan(0, i + 1);
            var upperRow = _factor.AsSpan(i * n, z.Length);
            var lowerRow = _factor.AsSpan((i + 1) * n, z.Length);
            var upper = Vector512<double>.Zero;
            var lower = Deviations[i + 1] * normals.Rows[i + 1];
            for (var j = 0; j < z.Length; j++)
            {
                upper = Vector512.FusedMultiplyAdd(Vector512.Create(upperRow[j]), z[j], upper);
                lower = Vector512.FusedMultiplyAdd(Vector512.Create(lowerRow[j]), z[j], lower);
            }

            steps.Rows[i] = upper;
            steps.Rows[i + 1] = lower;
        }

        if (i < n)
        {
            steps.Rows[i] = VectorMath.Combine(_factor.AsSpan(i * n, n), normals.Rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(
        double decay,
        double pathWeight,
        double[] path,
        Vector512<double>[] weights,
        VectorBlock[] steps
    )
    {
        var n = N;
        var blocks = steps.Length;
        _stepsByVariable ??= new Vector512<double>[(n + 1) * blocks];
        var byVariable = _stepsByVariable;
        var weighted = byVariable.AsSpan(n * blocks);
        for (var i = 0; i < n; i++)
        {
            for (var block = 0; block < blocks; block++)
            {
                byVariable[(i * blocks) + block] = steps[block].Rows[i];
                weighted[block] = weights[block] * steps[block].Rows[i];
            }

            var row = _matrix.AsSpan(i * n, i + 1);
            var weightedPath = pathWeight * path[i];
            var j = 0;
            for (; j + Vector256<double>.Count <= row.Length; j += Vector256<double>.Count)
            {
                var fromSteps = VectorMath.FourDots(weighted, byVariable.AsSpan(j * blocks));
                var fromPath = weightedPath * Vector256.Create(path, j);
                ((decay * Vector256.Create<double>(row[j..])) + fromPath + fromSteps).CopyTo(row[j..]);
            }

            for (; j < row.Length; j++)
            {
                var fromSteps = VectorMath.Dot(weighted, byVariable.AsSpan(j * blocks));
                row[j] = (decay * row[j]) + (weightedPath * path[j]) + fromSteps;
            }
        }
    }

    /// <summary>The Cholesky-Crout algorithm, column by column. A singular direction gets a column of zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Decompose()
    {
        var n = N;
        for (var j = 0; j < n; j++)
        {
            var row = _factor.AsSpan(j * n, j);
            var variance = Variance(j) - VectorMath.Dot(row, row);
            Deviations[j] = variance > 0 ? Math.Sqrt(variance) : 0;
            _factor[(j * n) + j] = Deviations[j];
            var inverse = variance > 0 ? 1 / Deviations[j] : 0;
            for (var i = j + 1; i < n; i++)
            {
                _factor[(i * n) + j] = (_matrix[(i * n) + j] - VectorMath.Dot(row, _factor.AsSpan(i * n))) * inverse;
            }
        }

        _hasCholeskyFactor = true;
    }

    private static double[] Identity(int n)
    {
        var matrix = new double[n * n];
        for (var i = 0; i < n; i++)
        {
            matrix[i * (n + 1)] = 1;
        }

        return matrix;
    }
}
