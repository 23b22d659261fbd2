using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>A job's workers, as its search deals with them.</summary>
internal sealed class Workforce(Backlog backlog, IQueueGrain queue, IAnswerLog answers, string job)
{
    // Any news ends a wait. These only let the job commit, and notice that its workers have gone.
    private static readonly TimeSpan WaitForAnswers = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitForWorkers = TimeSpan.FromSeconds(30);

    public Backlog Backlog => backlog;

    /// <summary>Null if the job needs no workers.</summary>
    public static async Task<Workforce?> For(Assignment job, Problem problem, IGrainFactory grains, IAnswerLog answers)
    {
        if (problem.Evaluator is not { } terms)
        {
            return null;
        }

        var first = await answers.List(job.Committed.Id, from: 0, Backlog.PointsOnProbation);
        var isProven = first.Exists(logged => logged is { Number: < Backlog.PointsOnProbation, Answer.Outputs: not null });
        return new(new Backlog(problem, terms, isProven), grains.Queue<IQueueGrain>(job.Committed), answers, job.Committed.Id);
    }

    /// <summary>Offers the backlog and takes what has been answered, waiting a while unless the job can go on anyway.</summary>
    public async Task Exchange(bool canGoOn, TimeSpan? timeLeft, CancellationToken hurry)
    {
        var patience = canGoOn ? TimeSpan.Zero : backlog.IsUnattended ? WaitForWorkers : WaitForAnswers;
        backlog.Hear(await queue.Collect(backlog.Wanted, IRun.Within(patience, timeLeft), hurry));
    }

    /// <summary>What workers made of each of these, given with the number of its evaluation.</summary>
    public async Task<Answer?[]> AnswersTo(IEnumerable<(double[] Point, long Number)> points)
    {
        UInt128[] keys = [.. points.Select(one => backlog.Key(one.Point, one.Number))];
        return Array.ConvertAll(keys, (await answers.Find(job, keys)).GetValueOrDefault);
    }

    public Task Rest() => queue.Rest();
}
