using System.Runtime.InteropServices;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// Remembers the scores of the plans that it has evaluated. A swarm that has converged on a few discrete decisions
/// proposes the same plans again and again.
/// </summary>
/// <param name="inner">It must always give one point the same outputs.</param>
internal sealed class MemoizedObjective(IObjectiveFunction inner, int dimensions) : IObjectiveFunction
{
    /// <summary>Of all remembered points and outputs, which is 8 MB.</summary>
    private const int MaxValues = 1 << 20;

    private readonly Dictionary<double[], (Score Score, double[] Outputs)> _known = new(new PointComparer());
    private readonly VectorBlock _newPoints = new(dimensions);

    public BlockScores Evaluate(CandidateBatch batch, long firstEvaluation, VectorBlock outputs)
    {
        if (_known.Count > MaxValues / (dimensions + outputs.Rows.Length))
        {
            _known.Clear();
        }

        var points = new double[batch.Count][];
        List<double[]> newPoints = [];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            points[lane] = batch.Points.ToArray(lane);
            if (_known.TryAdd(points[lane], default))
            {
                _newPoints.Fill(newPoints.Count, points[lane]);
                newPoints.Add(points[lane]);
            }
        }

        if (newPoints.Count > 0)
        {
            var newScores = inner.Evaluate(
                batch with
                {
                    Points = _newPoints,
                    Count = newPoints.Count,
                },
                firstEvaluation,
                outputs
            );
            for (var lane = 0; lane < newPoints.Count; lane++)
            {
                _known[newPoints[lane]] = (newScores[lane], outputs.ToArray(lane));
            }
        }

        var scores = BlockScores.Invalid;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var (score, values) = _known[points[lane]];
            outputs.Write(lane, values);
            scores = scores.With(new LaneSet(1 << lane), BlockScores.All(score));
        }

        return scores;
    }

    /// <summary>Compares points by their bits.</summary>
    private sealed class PointComparer : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => BitsOf(x).SequenceEqual(BitsOf(y));

        public int GetHashCode(double[] point)
        {
            var hash = 0UL;
            foreach (var bits in BitsOf(point))
            {
                hash = Seeds.Derive(hash, bits >> 32);
            }

            return (int)hash;
        }

        private static ReadOnlySpan<ulong> BitsOf(double[]? point) => MemoryMarshal.Cast<double, ulong>(point.AsSpan());
    }
}
