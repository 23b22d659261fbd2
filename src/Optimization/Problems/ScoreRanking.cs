using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>Orders scores from the best to the worst.</summary>
public static class ScoreRanking
{
    /// <summary>Up to this many scores, comparing all pairs in vectors is quicker than sorting.</summary>
    private const int MaxCountForAllPairs = 640;

    /// <summary>The indices of the scores, best first. Equal scores keep their order.</summary>
    /// <param name="epsilon">See <see cref="Score.Relax"/>.</param>
    public static int[] Of(ReadOnlySpan<Score> scores, double epsilon) =>
        scores.Length <= MaxCountForAllPairs ? CompareAllPairs(scores, epsilon) : Sort(scores, epsilon);

    /// <summary>A score's place is the number of those that beat it, plus that of the equal ones before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CompareAllPairs(ReadOnlySpan<Score> scores, double epsilon)
    {
        var lanes = VectorBlock.CountFor(scores.Length) * VectorBlock.Lanes;
        Span<double> costs = stackalloc double[lanes];
        Span<double> violations = stackalloc double[lanes];
        for (var i = 0; i < lanes; i++)
        {
            (costs[i], violations[i]) = i < scores.Length ? scores[i].Relax(epsilon) : Score.Invalid;
        }

        var costBlocks = MemoryMarshal.Cast<double, Vector512<double>>(costs);
        var violationBlocks = MemoryMarshal.Cast<double, Vector512<double>>(violations);
        Span<int> earlierTies = stackalloc int[scores.Length];
        var ranking = new int[scores.Length];
        var areAllFeasible = !violations[..scores.Length].ContainsAnyExcept(0);
        for (var i = 0; i < scores.Length; i++)
        {
            var score = BlockScores.All(new Score(costs[i], violations[i]));
            var better = 0;
            for (var block = 0; block < costBlocks.Length; block++)
            {
                var lanesThatBeatIt = areAllFeasible
                    ? LaneSet.Where(Vector512.LessThan(costBlocks[block], score.Costs))
                    : new BlockScores(costBlocks[block], violationBlocks[block]).Beats(score);
                better += lanesThatBeatIt.Count;
            }

            ranking[better + earlierTies[better]++] = i;
        }

        return ranking;
    }

    private static int[] Sort(ReadOnlySpan<Score> scores, double epsilon)
    {
        var keys = new (Score Score, int Index)[scores.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = (scores[i].Relax(epsilon), i);
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => key.Index);
    }
}
