using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Passes batches between an optimiser and an objective, keeping the count, the best point and the history.</summary>
internal sealed class Search(SearchPlan plan, IObjective objective, SearchState state)
{
    private readonly long _budget = plan.Stop.Evaluations ?? long.MaxValue;
    private readonly Block _decoded = new(plan.Space.Dimensions);
    private readonly List<Sample> _samples = [];

    public SearchState State => state;

    /// <summary>Why the search is over, or null while it goes on.</summary>
    public StopReason? Stopped => plan.Stop.Check(state, plan.Sense);

    /// <summary>Evaluates one batch, or as much of it as the budget covers.</summary>
    public void Step()
    {
        var (asked, first) = state.Open is { } open
            ? (new Batch(open.Points, open.Count), open.First)
            : (state.Optimizer.Ask(), state.Evaluations);
        var batch = Decode(asked, first);
        var scores = objective.Evaluate(batch, first);
        if (batch.Count < Block.Lanes)
        {
            scores = Scores.Invalid.With(LaneSet.First(batch.Count), scores);
        }

        KeepBest(batch, scores, first);
        state.Open = batch.Count < asked.Count ? new OpenBatch(asked.Points, asked.Count, first) : null;
        if (state.Open is null)
        {
            Tell(scores);
        }
    }

    public void RunToEnd()
    {
        while (Stopped is null)
        {
            Step();
        }
    }

    public Sample Now() => new(state.Optimizer.Iterations, state.Evaluations, state.BestScore, state.Optimizer.Diversity());

    /// <summary>Hands over the history made since the last call.</summary>
    public Sample[] TakeSamples()
    {
        Sample[] taken = [.. _samples];
        _samples.Clear();
        return taken;
    }

    private void Tell(in Scores scores)
    {
        var iteration = state.Optimizer.Iterations;
        state.Optimizer.Tell(scores);
        if (state.Optimizer.Iterations is var now && now > iteration && Sample.IsDue(now))
        {
            _samples.Add(Now());
        }
    }

    /// <summary>The candidates that the budget still covers, in the variables' own values.</summary>
    private Batch Decode(Batch asked, long first)
    {
        var count = (int)Math.Min(asked.Count, _budget - first);
        if (plan.Space.IsPlain)
        {
            return asked with { Count = count };
        }

        asked.Points.CopyTo(_decoded);
        plan.Space.Decode(_decoded);

        // A starting point is tried exactly as given, which a trip through its logarithm would not ensure.
        for (var lane = 0; lane < count && first + lane < plan.Starts.Count; lane++)
        {
            _decoded.Write(lane, plan.Starts[(int)first + lane]);
        }

        return new Batch(_decoded, count);
    }

    private void KeepBest(Batch batch, in Scores scores, long first)
    {
        if ((scores.BestBeating(state.BestScore) ?? (state.Evaluations == 0 ? 0 : null)) is { } lane)
        {
            batch.Points.Read(lane, state.BestPoint);
            (state.BestScore, state.BestEvaluation) = (scores[lane], first + lane);
        }

        var counted = LaneSet.First((int)(state.Evaluations - first));
        state.InvalidEvaluations += (scores.InvalidLanes & LaneSet.First(batch.Count)).Count - (scores.InvalidLanes & counted).Count;
        state.Evaluations = first + batch.Count;
    }
}
