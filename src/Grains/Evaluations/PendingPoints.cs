using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Results;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// The points that a job has sent to its workers and not yet used. Answers arrive in any order, and the job takes them
/// in the order in which it sent the points.
/// </summary>
/// <param name="hasSucceeded">
/// Whether any of the first <see cref="MaxInitialFailures"/> points already has outputs.
/// </param>
internal sealed class PendingPoints(ProblemDefinition problem, EvaluatorSettings evaluator, bool hasSucceeded)
{
    /// <summary>
    /// A program that fails on this many points from the start is considered broken. One that succeeds on a quarter of
    /// all points almost never does that.
    /// </summary>
    public const int MaxInitialFailures = 32;

    /// <summary>All pending points together may be hundreds of megabytes, which is too much for one message.</summary>
    private const int MaxValuesPerCall = 1_000_000;

    private readonly Queue<PendingPoint> _pending = [];
    private bool _hasSucceeded = hasSucceeded;

    public bool HasNoWorkers { get; private set; }

    /// <summary>The reason why the job must fail, if the evaluator is broken.</summary>
    public string? FatalError { get; private set; }

    public int Count => _pending.Count;

    /// <summary>
    /// Lists the points that have no answer. Only those that the queue lacks come with their values, and only as many
    /// as fit in one call.
    /// </summary>
    public RemoteEvaluationRequest[] CreateRequests()
    {
        List<RemoteEvaluationRequest> requests = [];
        var values = 0;
        foreach (var point in _pending.Where(point => point.Answer is null))
        {
            if (point.IsInQueue || values >= MaxValuesPerCall)
            {
                requests.Add(point.RequestWithoutPoint);
                continue;
            }

            requests.Add(point.Request);
            values += point.Request.Variables!.Sum(variable => variable.Numbers.Length);
        }

        return [.. requests];
    }

    /// <summary>Hashes a point to the key under which its answer is stored.</summary>
    /// <param name="isFresh">Whether the point needs a new evaluation even if it has been answered before.</param>
    public UInt128 ComputeKey(double[] point, long number, bool isFresh = false)
    {
        // Adding zero turns -0 into 0, so that both have the same key.
        var values = Array.ConvertAll(point, value => value + 0.0);
        var seed = evaluator.Noisy || isFresh ? number + 1 : 0;
        return XxHash128.HashToUInt128(MemoryMarshal.AsBytes<double>(values), seed);
    }

    /// <param name="number">How many points were sent before this one.</param>
    public void Add(double[] point, long number, bool isFresh = false)
    {
        var key = ComputeKey(point, number, isFresh);
        var request = new RemoteEvaluationRequest(key, number, problem.ToVariableValues(point), evaluator.Attempts);
        _pending.Enqueue(new PendingPoint(request));
    }

    public void RecordAnswers(CollectedAnswers collected)
    {
        HasNoWorkers = collected.HasNoWorkers;
        foreach (var point in _pending.Where(point => point.Answer is null))
        {
            point.Answer = collected.Answers.GetValueOrDefault(point.Request.Key);
            point.IsInQueue = !collected.UnknownKeys.Contains(point.Request.Key);
        }
    }

    /// <summary>Whether the oldest <paramref name="count"/> points all have answers.</summary>
    public bool HasAnswersFor(int count) =>
        FatalError is null && count <= Count && _pending.Take(count).All(point => point.Answer is not null);

    /// <summary>Removes the oldest point and returns its outputs, or null if the evaluator failed on it.</summary>
    public double[]? TakeOutputs()
    {
        var point = _pending.Dequeue();
        var (outputs, error) = point.Answer!;
        _hasSucceeded |= outputs is not null;
        if (!_hasSucceeded && point.Request.Number + 1 == MaxInitialFailures)
        {
            FatalError = $"the evaluator failed on each of the first {MaxInitialFailures} points. On the last, {error}";
        }

        return outputs;
    }

    /// <summary>A point that was sent to the workers, with its answer once that has arrived.</summary>
    private sealed class PendingPoint(RemoteEvaluationRequest request)
    {
        public RemoteEvaluationRequest Request => request;

        public RemoteEvaluationRequest RequestWithoutPoint { get; } = request with { Variables = null };

        public bool IsInQueue { get; set; }

        public WorkerAnswer? Answer { get; set; }
    }
}
