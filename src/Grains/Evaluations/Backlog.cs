using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>The points that a job has put to its workers. They answer in any order, and the job takes the answers in its own.</summary>
/// <param name="isProven">Whether one of the points on probation has been answered with outputs before.</param>
internal sealed class Backlog(Problem problem, Evaluator evaluator, bool isProven)
{
    /// <summary>A program that fails on all of these is broken. One that can answer a point in four all but never does.</summary>
    public const int PointsOnProbation = 32;

    private readonly Queue<Pending> _pending = [];
    private bool _isProven = isProven;

    public bool IsUnattended { get; private set; }

    /// <summary>Why there is no use going on.</summary>
    public string? Breakdown { get; private set; }

    public int Count => _pending.Count;

    public Offer[] Wanted => [.. _pending.Where(point => point.Answer is null).Select(point => point.Offer)];

    /// <param name="isFresh">Whether an earlier answer to the same point will not do.</param>
    public UInt128 Key(double[] point, long number, bool isFresh = false) => XxHash128.HashToUInt128(
        MemoryMarshal.AsBytes<double>(Array.ConvertAll(point, value => value + 0.0)),
        seed: evaluator.Noisy || isFresh ? number + 1 : 0);

    /// <param name="number">How many points were put before it.</param>
    public void Add(double[] point, long number, bool isFresh = false) => _pending.Enqueue(
        new Pending(new Offer(Key(point, number, isFresh), number, problem.ValuesAt(point), evaluator.Attempts)));

    public void Hear(Collected collected)
    {
        IsUnattended = collected.IsUnattended;
        foreach (var point in _pending.Where(point => point.Answer is null))
        {
            point.Answer = collected.Answers.GetValueOrDefault(point.Offer.Key);
        }
    }

    /// <summary>Whether the oldest so many can be taken.</summary>
    public bool Covers(int count) => Breakdown is null && count <= Count && _pending.Take(count).All(point => point.Answer is not null);

    /// <summary>The outputs of the oldest point; null if the evaluator failed on it.</summary>
    public double[]? Take()
    {
        var point = _pending.Dequeue();
        var (outputs, error) = point.Answer!;
        _isProven |= outputs is not null;
        if (!_isProven && point.Offer.Number + 1 == PointsOnProbation)
        {
            Breakdown = $"the evaluator failed on each of the first {PointsOnProbation} points. On the last, {error}";
        }

        return outputs;
    }

    private sealed class Pending(Offer offer)
    {
        public Offer Offer => offer;

        public Answer? Answer { get; set; }
    }
}
