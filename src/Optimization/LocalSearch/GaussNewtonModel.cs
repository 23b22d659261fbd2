using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.LocalSearch;

/// <summary>
/// The linear model |r + J s|² of a sum of squares. With J = Q·R it is reduced to |Qᵀr + R s|², so that the best step
/// within any radius is cheap to find, however many residuals there are (Moré, 1978).
/// </summary>
[GenerateSerializer, Alias("gauss-newton-model")]
internal sealed class GaussNewtonModel
{
    /// <summary>A column that keeps less than this length is a combination of the earlier ones.</summary>
    private const double RankTolerance = 1e-14;

    private const int MaxDampingIterations = 30;

    /// <summary>A step may exceed the radius by this share, as in Moré's algorithm.</summary>
    private const double RadiusTolerance = 0.1;

    /// <summary>The rows of R, which is upper triangular. A column that was left out has a row of zeros.</summary>
    [Id(0)]
    private readonly double[][] _triangle;

    /// <summary>Qᵀr.</summary>
    [Id(1)]
    private readonly double[] _projection;

    /// <summary>Decomposes the Jacobian by the modified Gram-Schmidt process.</summary>
    /// <param name="columns">Those of the Jacobian. They are overwritten, and so are the residuals.</param>
    /// <param name="minLength">A column that keeps no more than this is left out.</param>
    public GaussNewtonModel(double[][] columns, double[] residuals, double minLength = RankTolerance)
    {
        var n = columns.Length;
        _triangle = Array.ConvertAll(columns, _ => new double[n]);
        _projection = new double[n];
        for (var i = 0; i < n; i++)
        {
            var length = VectorMath.Norm(columns[i]);
            if (!(length > minLength))
            {
                continue;
            }

            _triangle[i][i] = length;
            VectorMath.Scale(columns[i], 1 / length);
            for (var j = i + 1; j < n; j++)
            {
                _triangle[i][j] = VectorMath.Dot(columns[i], columns[j]);
                VectorMath.AddScaled(columns[j], -_triangle[i][j], columns[i]);
            }

            _projection[i] = VectorMath.Dot(columns[i], residuals);
            VectorMath.AddScaled(residuals, -_projection[i], columns[i]);
        }
    }

    private int N => _projection.Length;

    /// <summary>
    /// The step that is best among those no longer than about the radius. Its damping λ is found by Newton's method on
    /// the reciprocal of its length, which is nearly linear in λ.
    /// </summary>
    public double[] Step(double radius)
    {
        // Of all the best steps of a singular model, the least damping picks the shortest.
        var diagonal = _triangle.Select((row, i) => row[i]).ToArray();
        var damping = diagonal.Min() > 0 ? 0 : Math.Pow(RankTolerance * diagonal.Max(), 2);
        for (var iteration = 0; ; iteration++)
        {
            var model = damping > 0 ? Damped(damping) : this;
            var step = model.UndampedStep();
            var length = VectorMath.Norm(step);
            var excess = (length / radius) - 1;
            if (!(excess > RadiusTolerance) || iteration == MaxDampingIterations)
            {
                return step;
            }

            damping += excess * Math.Pow(length / VectorMath.Norm(model.SolveTransposed(step)), 2);
        }
    }

    /// <summary>By how much the model says that the step lowers the sum of squares.</summary>
    public double PredictedDecrease(double[] step)
    {
        var gain = 0.0;
        for (var i = 0; i < N; i++)
        {
            var change = VectorMath.Dot(_triangle[i], step);
            gain -= change * ((2 * _projection[i]) + change);
        }

        return gain;
    }

    /// <summary>The model with the further residuals √λ·s.</summary>
    private GaussNewtonModel Damped(double damping)
    {
        var columns = new double[N][];
        for (var j = 0; j < N; j++)
        {
            columns[j] = new double[2 * N];
            columns[j][N + j] = Math.Sqrt(damping);
            for (var i = 0; i <= j; i++)
            {
                columns[j][i] = _triangle[i][j];
            }
        }

        return new GaussNewtonModel(columns, [.. _projection, .. new double[N]], minLength: 0);
    }

    /// <summary>Solves R·s = −Qᵀr.</summary>
    private double[] UndampedStep()
    {
        var step = new double[N];
        for (var i = N - 1; i >= 0; i--)
        {
            var row = _triangle[i];
            step[i] = row[i] > 0 ? -(_projection[i] + VectorMath.Dot(row, step)) / row[i] : 0;
        }

        return step;
    }

    /// <summary>Solves Rᵀ·x = vector.</summary>
    private double[] SolveTransposed(double[] vector)
    {
        double[] x = [.. vector];
        for (var i = 0; i < N; i++)
        {
            var row = _triangle[i];
            x[i] = row[i] > 0 ? x[i] / row[i] : 0;
            VectorMath.AddScaled(x.AsSpan(i + 1), -x[i], row.AsSpan(i + 1));
        }

        return x;
    }
}
