using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;
using SwarmOrleans.Engine.Teams;

namespace SwarmOrleans.Engine.Searches;

/// <summary>Passes batches between an optimiser and an objective, keeping the count, the best point and the history.</summary>
internal sealed class Search
{
    private readonly SearchPlan _plan;
    private readonly IObjective _objective;
    private readonly long _budget;
    private readonly Block _decoded;
    private readonly Block _measures;
    private readonly long _numbering;
    private readonly List<Sample> _samples = [];
    private readonly Master? _master;
    private Delegation? _delegation;

    /// <param name="numbering">The number of its first evaluation. Searches that share an objective's noise must not share numbers.</param>
    public Search(SearchPlan plan, IObjective objective, SearchState state, long numbering = 0)
    {
        (_plan, _objective, State, _numbering, _measures) = (plan, objective, state, numbering, new Block(plan.Goals.Measures));
        (_budget, _decoded) = (plan.Stop.Evaluations ?? long.MaxValue, new Block(plan.Space.Dimensions));
        _master = state.Optimizer as Master;
        AskAhead();
    }

    public SearchState State { get; }

    /// <summary>Why the search is over, or null while it goes on.</summary>
    public StopReason? Stopped => _master is { IsJoining: true } && State.Evaluations < _budget
        ? null
        : _plan.Stop.Check(State, _plan.Sense, _plan.Stop.Iterations is null ? 0 : State.Optimizer.Iterations);

    /// <summary>What slaves must do before a master can go on. A step does it on this thread, unless their harvests come first.</summary>
    public Commission[] Commissions => _master?.Deal(_budget - State.Evaluations) ?? [];

    public void Receive(Harvest[] harvests)
    {
        State.Evaluations += Harvest.CostOf(harvests);
        State.InvalidEvaluations += (long)harvests.Sum(harvest => harvest.Invalid);
        _master!.Receive(harvests);
        _delegation = null;
    }

    /// <summary>Evaluates one batch, or as much of it as the budget covers.</summary>
    public void Step()
    {
        if (_master is not null && Delegates())
        {
            return;
        }

        var open = State.Open;
        var (asked, first) = open is [var oldest, ..] ? (oldest.Batch, oldest.First) : (Ask(State.Evaluations), State.Evaluations);
        var batch = Decode(asked, first);
        var scores = _objective.Evaluate(batch, _numbering + first, _measures);
        if (batch.Count < Block.Lanes)
        {
            scores = Scores.Invalid.With(LaneSet.First(batch.Count), scores);
        }

        KeepBest(batch, scores, first);
        if (batch.Count == asked.Count)
        {
            Tell(scores);
        }
        else if (open is [])
        {
            // With more budget the search goes on from this batch, as if there had been no cut.
            open.Add(new OpenBatch(asked.Points, asked.Count, first, asked.Origin));
        }
    }

    /// <summary>The points asked ahead and within the budget, in the variables' own values, from the batch at this count on.</summary>
    public IEnumerable<(long Number, double[] Values)> Ahead(long from)
    {
        foreach (var open in State.Open.Where(open => open.First >= from))
        {
            var batch = Decode(open.Batch, open.First);
            for (var lane = 0; lane < batch.Count; lane++)
            {
                yield return (open.First + lane, batch.Points.Point(lane));
            }
        }
    }

    public void RunToEnd()
    {
        while (Stopped is null)
        {
            Step();
        }
    }

    public Sample Now() => new(State.Optimizer.Iterations, State.Evaluations, State.BestScore, State.Optimizer.Diversity());

    /// <summary>Hands over the history made since the last call.</summary>
    public Sample[] TakeSamples()
    {
        Sample[] taken = [.. _samples];
        _samples.Clear();
        return taken;
    }

    private bool Delegates()
    {
        _delegation ??= Commissions is [_, ..] commissions ? new Delegation(_plan.Makeup!, commissions) : null;
        if (_delegation?.Step() is not { } harvests)
        {
            return _delegation is not null;
        }

        Receive(harvests);
        return true;
    }

    private Batch Ask(long first) => _plan.Repairer is { } repairer
        ? Repair(State.Optimizer.Ask(), first, repairer)
        : State.Optimizer.Ask();

    /// <summary>In place, so that the optimiser learns from the points as they are evaluated. Starting points stay as given.</summary>
    private Batch Repair(Batch batch, long first, IRepairer repairer)
    {
        for (var lane = (int)Math.Clamp(_plan.Starts.Count - first, 0, batch.Count); lane < batch.Count; lane++)
        {
            var point = batch.Points.Point(lane);
            var seed = Seeds.Derive(BitConverter.DoubleToUInt64Bits(point.Sum()), (ulong)(_numbering + first + lane));
            repairer.Repair(point, new RandomStream(seed));
            batch.Points.Write(lane, point);
        }

        return batch;
    }

    private void Tell(in Scores scores)
    {
        var iteration = State.Optimizer.Iterations;
        State.Optimizer.Tell(scores, _measures);
        if (State.Optimizer.Iterations is var now && now > iteration && _plan.KeepsHistory && Sample.IsDue(now))
        {
            _samples.Add(Now());
        }

        if (State.Open.Count > 0)
        {
            State.Open.RemoveAt(0);
            AskAhead();
        }
    }

    /// <summary>It asks past the budget too, so that the budget has no effect on the points before its end.</summary>
    private void AskAhead()
    {
        var next = State.Open is [.., var newest] ? newest.First + newest.Count : State.Evaluations;
        var end = (State.Open is [var oldest, ..] ? oldest.First : next) + _plan.Lookahead;
        for (; next < end && State.Optimizer.CanAsk; next += State.Open[^1].Count)
        {
            var (points, count, origin) = Ask(next);
            State.Open.Add(new OpenBatch(points, count, next, origin));
        }
    }

    /// <summary>The candidates that the budget still covers, in the variables' own values.</summary>
    private Batch Decode(Batch asked, long first)
    {
        var count = (int)Math.Min(asked.Count, _budget - first);
        if (_plan.Space.IsPlain)
        {
            return asked with { Count = count };
        }

        asked.Points.CopyTo(_decoded);
        _plan.Space.Decode(_decoded);

        // A starting point is tried exactly as given, which a trip through its logarithm would not ensure.
        for (var lane = 0; lane < count && first + lane < _plan.Starts.Count; lane++)
        {
            _decoded.Write(lane, _plan.Starts[(int)first + lane]);
        }

        return new Batch(_decoded, count, asked.Origin);
    }

    private void KeepBest(Batch batch, in Scores scores, long first)
    {
        if ((scores.BestBeating(State.BestScore) ?? (State.Evaluations == 0 ? 0 : null)) is { } lane)
        {
            batch.Points.Read(lane, State.BestPoint);
            (State.BestScore, State.BestEvaluation) = (scores[lane], _numbering + first + lane);
            State.BestOrigin = OriginOf(batch, first + lane);
            State.ProgressAt = Math.Max(State.ProgressAt, first + lane);
        }

        if (State.Front is { } front)
        {
            Gather(front, batch, scores, first);
        }

        var counted = LaneSet.First((int)(State.Evaluations - first));
        State.InvalidEvaluations += (scores.InvalidLanes & LaneSet.First(batch.Count)).Count - (scores.InvalidLanes & counted).Count;
        State.Evaluations = first + batch.Count;
    }

    private void Gather(Archive front, Batch batch, in Scores scores, long first)
    {
        for (var lane = (int)(State.Evaluations - first); lane < batch.Count; lane++)
        {
            var outcome = new Outcome(batch.Points, _measures, lane, scores[lane], _plan.Goals.Objectives);
            if (front.Offer(outcome, _numbering + first + lane, OriginOf(batch, first + lane)))
            {
                State.ProgressAt = Math.Max(State.ProgressAt, first + lane);
            }
        }
    }

    private Origin OriginOf(Batch batch, long evaluation) => evaluation < _plan.Starts.Count ? new Origin(Member.Start) : batch.Origin;
}
