using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>An objective that scores a batch once workers have answered its points, in whatever order they did.</summary>
/// <param name="isProven">Whether one of the points on probation has been answered with outputs before.</param>
internal sealed class Outsourcing(Problem problem, Evaluator evaluator, long seed, bool isProven) : IObjective
{
    /// <summary>A program that fails on all of these is broken. One that can answer a point in four all but never does.</summary>
    public const int PointsOnProbation = 32;

    private readonly FormulaObjective _formulas = problem.CreateObjective(seed);
    private readonly Queue<Pending> _pending = [];
    private long _next;
    private bool _isProven = isProven;

    public bool IsUnattended { get; private set; }

    /// <summary>Why there is no use going on.</summary>
    public string? Breakdown { get; private set; }

    public UInt128 Key(double[] point, long number) => XxHash128.HashToUInt128(
        MemoryMarshal.AsBytes<double>(Array.ConvertAll(point, value => value + 0.0)), seed: evaluator.Noisy ? number + 1 : 0);

    /// <summary>The points that the search waits for.</summary>
    public Offer[] Wanted(Search search)
    {
        foreach (var (number, point) in search.Ahead(from: _next))
        {
            _pending.Enqueue(new Pending(new Offer(Key(point, number), number, problem.ValuesAt(point), evaluator.Attempts)));
            _next = number + 1;
        }

        return [.. _pending.Where(point => point.Answer is null).Select(point => point.Offer)];
    }

    public void Take(Collected collected)
    {
        IsUnattended = collected.IsUnattended;
        foreach (var point in _pending.Where(point => point.Answer is null))
        {
            point.Answer = collected.Answers.GetValueOrDefault(point.Offer.Key);
        }
    }

    /// <summary>Whether the search can take its next step.</summary>
    public bool Covers(Search search) => Breakdown is null && search.State.Open[0] is var batch && _next > batch.First
        && _pending.Take(batch.Count).All(point => point.Answer is not null);

    public Scores Evaluate(Batch batch, long firstEvaluation, Block measures)
    {
        var failed = 0;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var (outputs, error) = _pending.Dequeue().Answer!;
            if (outputs is not null)
            {
                _formulas.Feed(lane, outputs);
                _isProven = true;
                continue;
            }

            failed |= 1 << lane;
            if (!_isProven && firstEvaluation + lane + 1 == PointsOnProbation)
            {
                Breakdown = $"the evaluator failed on each of the first {PointsOnProbation} points. On the last, {error}";
            }
        }

        return _formulas.Evaluate(batch, firstEvaluation, measures).With(new LaneSet(failed), Scores.Invalid);
    }

    private sealed class Pending(Offer offer)
    {
        public Offer Offer => offer;

        public Answer? Answer { get; set; }
    }
}
