using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Searches;

/// <summary>
/// An objective function that shares its evaluations with idle threads. Batches that a search has asked ahead are begun
/// before their turn. Their scores are the same as if one thread had computed them in order.
/// </summary>
/// <param name="objectives">They must all give the same scores.</param>
public sealed class SharedObjective(PerThread<IObjectiveFunction> objectives, IWorkSharing sharing) : IObjectiveFunction
{
    /// <summary>Cheaper formulas gain less from another core than it costs to hand their points over.</summary>
    public const long MinOperations = 20_000;

    private readonly Queue<BatchTask> _begun = [];
    private readonly Stack<BatchTask> _spare = [];

    /// <summary>Whether the function takes the points of a batch one by one, so that each can have a thread.</summary>
    public bool SplitsBatches { get; init; }

    /// <summary>How many batches have been begun and not yet been taken by <see cref="Evaluate"/>.</summary>
    internal int BegunCount => _begun.Count;

    public BlockScores Evaluate(CandidateBatch batch, long firstEvaluation, VectorBlock outputs)
    {
        if (_begun.TryDequeue(out var task))
        {
            return Finish(task, outputs);
        }

        return SplitsBatches && batch.Count > 1
            ? EvaluateLanes(batch, firstEvaluation, outputs)
            : objectives[0].Evaluate(batch, firstEvaluation, outputs);
    }

    /// <summary>Begins a batch. The calls of <see cref="Evaluate"/> must then be for these batches, in order.</summary>
    /// <param name="rows">Of the block of outputs.</param>
    /// <param name="usedRows">How many of them this batch fills.</param>
    internal void Begin(CandidateBatch batch, long firstEvaluation, int rows, int usedRows)
    {
        var task = CreateTask(batch, rows);
        batch.Points.CopyTo(task.Points);
        task.UsedRows = usedRows;
        Post(task, batch.Count, batch.Origin, firstEvaluation);
    }

    private BatchTask CreateTask(CandidateBatch batch, int rows) =>
        _spare.TryPop(out var spare) ? spare : new BatchTask(objectives, batch.Points.Rows.Length, rows);

    private void Post(BatchTask task, int count, PointOrigin origin, long firstEvaluation)
    {
        task.Batch = new CandidateBatch(task.Points, count, origin);
        task.FirstEvaluation = firstEvaluation;
        task.Reset();
        _begun.Enqueue(task);
        sharing.Post(task);
    }

    private BlockScores Finish(BatchTask task, VectorBlock outputs)
    {
        sharing.Complete(task);
        task.Outputs.Rows.AsSpan(0, task.UsedRows).CopyTo(outputs.Rows);
        _spare.Push(task);
        return task.Scores;
    }

    private BlockScores EvaluateLanes(CandidateBatch batch, long firstEvaluation, VectorBlock outputs)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var task = CreateTask(batch, outputs.Rows.Length);
            task.Points.Write(lane: 0, batch.Points.ToArray(lane));
            Post(task, count: 1, batch.Origin, firstEvaluation + lane);
        }

        var scores = BlockScores.Invalid;
        for (var lane = 0; _begun.TryDequeue(out var task); lane++)
        {
            sharing.Complete(task);
            outputs.Write(lane, task.Outputs.ToArray(lane: 0));
            scores = scores.With(new LaneSet(1 << lane), BlockScores.All(task.Scores[0]));
            _spare.Push(task);
        }

        return scores;
    }

    /// <summary>The evaluation of one batch, with blocks of its own.</summary>
    private sealed class BatchTask(PerThread<IObjectiveFunction> objectives, int dimensions, int rows) : SharedTask
    {
        public VectorBlock Points { get; } = new(dimensions);

        public VectorBlock Outputs { get; } = new(rows);

        public CandidateBatch Batch { get; set; }

        public long FirstEvaluation { get; set; }

        public int UsedRows { get; set; }

        public BlockScores Scores { get; private set; }

        protected override void Execute(int thread) =>
            Scores = objectives[thread].Evaluate(Batch, FirstEvaluation, Outputs);
    }
}
