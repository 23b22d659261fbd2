using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>A job's workers, as its search deals with them.</summary>
internal sealed class Workforce(Outsourcing outsourcing, IQueueGrain queue, IAnswerLog answers, string job)
{
    // Any news ends a wait. These only let the job commit, and notice that its workers have gone.
    private static readonly TimeSpan WaitForAnswers = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitForWorkers = TimeSpan.FromSeconds(30);

    public Outsourcing Outsourcing => outsourcing;

    /// <summary>Null if the job needs no workers.</summary>
    public static async Task<Workforce?> For(Assignment job, Problem problem, IGrainFactory grains, IAnswerLog answers)
    {
        if (problem.Evaluator is not { } terms)
        {
            return null;
        }

        var first = await answers.List(job.Committed.Id, from: 0, Outsourcing.PointsOnProbation);
        var isProven = first.Exists(logged => logged is { Number: < Outsourcing.PointsOnProbation, Answer.Outputs: not null });
        var outsourcing = new Outsourcing(problem, terms, job.Seed, isProven);
        return new(outsourcing, grains.Queue<IQueueGrain>(job.Committed), answers, job.Committed.Id);
    }

    /// <summary>Offers the search's open points and takes what has been answered, waiting a while if the search cannot step yet.</summary>
    public async Task Exchange(Search search, TimeSpan? timeLeft, CancellationToken hurry)
    {
        var patience = outsourcing.Covers(search) ? TimeSpan.Zero : outsourcing.IsUnattended ? WaitForWorkers : WaitForAnswers;
        outsourcing.Take(await queue.Collect(outsourcing.Wanted(search), IRun.Within(patience, timeLeft), hurry));
    }

    /// <summary>What workers made of each of these.</summary>
    public async Task<Answer?[]> AnswersTo(IReadOnlyList<Find> finds)
    {
        UInt128[] keys = [.. finds.Select(find => outsourcing.Key(find.Trial.Point, find.Number))];
        return Array.ConvertAll(keys, (await answers.Find(job, keys)).GetValueOrDefault);
    }

    public Task Rest() => queue.Rest();
}
