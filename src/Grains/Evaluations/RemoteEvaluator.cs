using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// Connects a job's run to its external workers: it sends the pending points to the queue grain, collects the answers,
/// and looks up stored answers for the result.
/// </summary>
internal sealed class RemoteEvaluator(
    PendingPoints pendingPoints,
    IEvaluationQueueGrain queue,
    IWorkerAnswerStore answers,
    string job
)
{
    // An answer or a new worker ends a wait early. The timeouts only let the job commit, and notice that its workers
    // have gone.
    private static readonly TimeSpan WaitForAnswers = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitForWorkers = TimeSpan.FromSeconds(30);

    public PendingPoints PendingPoints => pendingPoints;

    /// <summary>Returns null if the problem has no external evaluator.</summary>
    public static async Task<RemoteEvaluator?> CreateIfNeeded(
        JobStatus job,
        ProblemDefinition problem,
        IGrainFactory grains,
        IWorkerAnswerStore answers
    )
    {
        if (problem.Evaluator is not { } settings)
        {
            return null;
        }

        var firstAnswers = await answers.List(job.Id, from: 0, PendingPoints.MaxInitialFailures);
        var hasSucceeded = firstAnswers.Exists(stored =>
            stored is { Number: < PendingPoints.MaxInitialFailures, Answer.Outputs: not null }
        );
        var queue = grains.GetQueueGrain<IEvaluationQueueGrain>(job);
        return new RemoteEvaluator(new PendingPoints(problem, settings, hasSucceeded), queue, answers, job.Id);
    }

    /// <summary>Sends the unanswered points to the queue, and records the answers that have arrived.</summary>
    /// <param name="canContinue">
    /// Whether the run has work to do without new answers. If not, this waits for some.
    /// </param>
    public async Task ExchangePoints(bool canContinue, TimeSpan? timeLeft, CancellationToken interruptToken)
    {
        var wait = pendingPoints.HasNoWorkers ? WaitForWorkers : WaitForAnswers;
        var timeout = canContinue ? TimeSpan.Zero : wait.LimitTo(timeLeft);
        pendingPoints.RecordAnswers(await queue.Collect(pendingPoints.CreateRequests(), timeout, interruptToken));
    }

    /// <summary>Looks up the stored answer for each point, which is given with the number of its evaluation.</summary>
    public async Task<WorkerAnswer?[]> FindAnswers(IEnumerable<(double[] Point, long Number)> points)
    {
        // A point that was deliberately evaluated again has its own answer, which takes precedence.
        List<(UInt128 Fresh, UInt128 Shared)> keys = [];
        foreach (var (point, number) in points)
        {
            keys.Add((pendingPoints.ComputeKey(point, number, isFresh: true), pendingPoints.ComputeKey(point, number)));
        }

        var found = await answers.Find(job, [.. keys.SelectMany(key => new[] { key.Fresh, key.Shared }).Distinct()]);
        return [.. keys.Select(key => found.GetValueOrDefault(key.Fresh) ?? found.GetValueOrDefault(key.Shared))];
    }

    /// <summary>
    /// Looks up the answer for each point of a search. A point that was evaluated several times under noise gets the
    /// mean of those outputs.
    /// </summary>
    public async Task<WorkerAnswer?[]> FindAnswers(List<PointWithOrigin> points)
    {
        List<(double[] Point, long Number)> draws = [];
        List<Range> drawsOfPoint = [];
        foreach (var point in points)
        {
            var start = draws.Count;
            for (var draw = 0; draw < (point.Estimate?.Draws ?? 1); draw++)
            {
                draws.Add((point.Scored.Point, point.EvaluationNumber + draw));
            }

            drawsOfPoint.Add(start..draws.Count);
        }

        var found = await FindAnswers(draws);
        return [.. drawsOfPoint.Select(range => AverageOutputs(found[range]))];
    }

    public Task SuspendLeasing() => queue.SuspendLeasing();

    private static WorkerAnswer? AverageOutputs(WorkerAnswer?[] draws)
    {
        double[][] outputs = [.. draws.Select(draw => draw?.Outputs).OfType<double[]>()];
        if (outputs.Length < 2)
        {
            return Array.Find(draws, draw => draw?.Outputs is not null) ?? draws[0];
        }

        var means = new double[outputs[0].Length];
        for (var k = 0; k < means.Length; k++)
        {
            means[k] = outputs.Select(draw => draw[k]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        }

        return new WorkerAnswer(means, Error: null);
    }
}
