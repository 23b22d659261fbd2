using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>An objective that scores a batch once workers have answered its points.</summary>
internal sealed class Outsourcing(Backlog backlog, FormulaObjective formulas) : IObjective
{
    private long _next;

    /// <summary>Adds the points that the search has asked since the last call to the backlog.</summary>
    public void Offer(Search search)
    {
        foreach (var (number, point, isFresh) in search.Ahead(from: _next))
        {
            backlog.Add(point, number, isFresh);
            _next = number + 1;
        }
    }

    /// <summary>Whether the search can take its next step.</summary>
    public bool Covers(Search search) =>
        search.State.Open is [var batch, ..] && _next > batch.First && backlog.Covers(Math.Min(batch.Count, backlog.Count));

    public Scores Evaluate(Batch batch, long firstEvaluation, Block measures)
    {
        var failed = 0;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var outputs = backlog.Take();
            formulas.Feed(lane, outputs ?? []);
            failed |= outputs is null ? 1 << lane : 0;
        }

        return formulas.Evaluate(batch, firstEvaluation, measures).With(new LaneSet(failed), Scores.Invalid);
    }
}
