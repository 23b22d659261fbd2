using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Passes batches between an optimiser and an objective, keeping the count, the best point and the history.</summary>
internal sealed class Search(SearchPlan plan, IObjective objective, SearchState state)
{
    private readonly Batch _batch = new(plan.Space.Dimensions);
    private readonly List<Sample> _samples = [];

    public SearchState State => state;

    /// <summary>Why the search is over, or null while it goes on.</summary>
    public StopReason? Stopped => plan.Stop.Check(state, plan.Sense);

    /// <summary>Evaluates one batch.</summary>
    public void Step()
    {
        var iteration = state.Optimizer.Iterations;
        state.Optimizer.Ask(_batch);
        _batch.Count = (int)Math.Min(_batch.Count, (plan.Stop.Evaluations ?? long.MaxValue) - state.Evaluations);
        _batch.FirstEvaluation = state.Evaluations;
        Decode();

        objective.Evaluate(_batch);

        var scores = _batch.Scores.AsSpan(0, _batch.Count);
        state.Optimizer.Tell(scores);
        KeepBest(scores);
        if (state.Optimizer.Iterations > iteration && Sample.IsDue(state.Optimizer.Iterations))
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

    private void Decode()
    {
        plan.Space.Decode(_batch.Points);

        // A starting point is tried exactly as given, which a trip through its logarithm would not ensure.
        for (var lane = 0; lane < _batch.Count && state.Evaluations + lane < plan.Starts.Count; lane++)
        {
            _batch.Points.Write(lane, plan.Starts[(int)state.Evaluations + lane]);
        }
    }

    private void KeepBest(ReadOnlySpan<Score> scores)
    {
        var bestLane = state.Evaluations == 0 ? 0 : -1;
        for (var lane = 0; lane < scores.Length; lane++)
        {
            if (scores[lane].Beats(state.BestScore))
            {
                state.BestScore = scores[lane];
                bestLane = lane;
            }
            else if (!scores[lane].IsValid)
            {
                state.InvalidEvaluations++;
            }
        }

        if (bestLane >= 0)
        {
            _batch.Points.Read(bestLane, state.BestPoint);
            state.BestEvaluation = state.Evaluations + bestLane;
        }

        state.Evaluations += scores.Length;
    }
}
