using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>An objective that scores a batch once workers have answered its points, in whatever order they did.</summary>
internal sealed class Outsourcing(Problem problem, Evaluator evaluator, long seed) : IObjective
{
    /// <summary>A program that can answer one point in four gets through this many with all but certainty.</summary>
    private const int FailuresOfABrokenProgram = 32;

    private readonly FormulaObjective _formulas = problem.CreateObjective(seed);
    private readonly Queue<Pending> _pending = [];
    private long _next;
    private int _failed;
    private bool _hasAnswered;

    public bool IsUnattended { get; private set; }

    /// <summary>Why there is no use going on: the program has never answered, and has failed often enough to judge by.</summary>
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

        _hasAnswered |= search.State.BestScore.IsValid;
        return [.. _pending.Where(point => point.Answer is null).Select(point => point.Offer)];
    }

    public void Take(Harvest harvest)
    {
        IsUnattended = harvest.IsUnattended;
        foreach (var point in _pending.Where(point => point.Answer is null))
        {
            point.Answer = harvest.Answers.GetValueOrDefault(point.Offer.Key);
            point.Error = point.Answer is null ? harvest.Failures.GetValueOrDefault(point.Offer.Key) : point.Answer.Error;
            _hasAnswered |= point.Answer?.Outputs is not null;
        }

        // Only the first points in order count, since failures may come at once where answers take an hour.
        var failing = _hasAnswered ? [] : _pending.TakeWhile(point => point.Error is not null).ToArray();
        if (failing is [.., var last] && _failed + failing.Length >= FailuresOfABrokenProgram)
        {
            Breakdown = $"the evaluator failed on each of the first {FailuresOfABrokenProgram} points. On the last, {last.Error}";
        }
    }

    /// <summary>Whether the search can take its next step.</summary>
    public bool Covers(Search search) => Breakdown is null && search.State.Open[0] is var batch && _next > batch.First
        && _pending.Take(batch.Count).All(point => point.Answer is not null);

    public Scores Evaluate(Batch batch, long firstEvaluation)
    {
        var failed = 0;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (_pending.Dequeue().Answer!.Outputs is { } outputs)
            {
                _formulas.Feed(lane, outputs);
            }
            else
            {
                failed |= 1 << lane;
                _failed++;
            }
        }

        return _formulas.Evaluate(batch, firstEvaluation).With(new LaneSet(failed), Scores.Invalid);
    }

    private sealed class Pending(Offer offer)
    {
        public Offer Offer => offer;

        public Answer? Answer { get; set; }

        /// <summary>Of its last attempt, if that failed.</summary>
        public string? Error { get; set; }
    }
}
