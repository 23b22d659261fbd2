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

    /// <summary>Evaluates one batch.</summary>
    public void Step()
    {
        var iteration = state.Optimizer.Iterations;
        var batch = Decode(state.Optimizer.Ask());
        var scores = objective.Evaluate(batch, state.Evaluations);
        if (batch.Count < Block.Lanes)
        {
            scores = Scores.Invalid.With(LaneSet.First(batch.Count), scores);
        }

        KeepBest(batch, scores);
        state.Optimizer.Tell(scores);
        if (state.Optimizer.Iterations is var now && now > iteration && Sample.IsDue(now))
        {
            _samples.Add(Now());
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

    /// <summary>The candidates that the budget still covers, in the variables' own values.</summary>
    private Batch Decode(Batch asked)
    {
        var count = (int)Math.Min(asked.Count, _budget - state.Evaluations);
        if (plan.Space.IsPlain)
        {
            return asked with { Count = count };
        }

        asked.Points.CopyTo(_decoded);
        plan.Space.Decode(_decoded);

        // A starting point is tried exactly as given, which a trip through its logarithm would not ensure.
        for (var lane = 0; lane < count && state.Evaluations + lane < plan.Starts.Count; lane++)
        {
            _decoded.Write(lane, plan.Starts[(int)state.Evaluations + lane]);
        }

        return new Batch(_decoded, count);
    }

    private void KeepBest(Batch batch, in Scores scores)
    {
        if ((scores.BestBeating(state.BestScore) ?? (state.Evaluations == 0 ? 0 : null)) is { } lane)
        {
            batch.Points.Read(lane, state.BestPoint);
            (state.BestScore, state.BestEvaluation) = (scores[lane], state.Evaluations + lane);
        }

        state.InvalidEvaluations += (scores.InvalidLanes & LaneSet.First(batch.Count)).Count;
        state.Evaluations += batch.Count;
    }
}
