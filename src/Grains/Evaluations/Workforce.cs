using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Fronts;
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
        // A point that was sent again on purpose has an answer of its own.
        var keys = points
            .Select(one => (Fresh: backlog.Key(one.Point, one.Number, isFresh: true), Any: backlog.Key(one.Point, one.Number)))
            .ToArray();
        var found = await answers.Find(job, [.. keys.SelectMany(key => new[] { key.Fresh, key.Any }).Distinct()]);
        return Array.ConvertAll(keys, key => found.GetValueOrDefault(key.Fresh) ?? found.GetValueOrDefault(key.Any));
    }

    /// <summary>The same of a search's points. One that has had fresh draws gets the mean of their outputs.</summary>
    public async Task<Answer?[]> AnswersTo(List<Find> finds)
    {
        var draws = finds.ConvertAll(find => (int)(find.Estimate?.Draws ?? 1));
        var all = await AnswersTo(finds.Zip(draws).SelectMany(one =>
            Enumerable.Range(0, one.Second).Select(draw => (one.First.Trial.Point, one.First.Number + draw))));
        var next = new Queue<Answer?>(all);
        return [.. draws.Select(count => Mean([.. Enumerable.Range(0, count).Select(_ => next.Dequeue())]))];
    }

    public Task Rest() => queue.Rest();

    private static Answer? Mean(Answer?[] draws)
    {
        double[][] outputs = [.. draws.Select(draw => draw?.Outputs).OfType<double[]>()];
        return outputs.Length < 2 ? Array.Find(draws, draw => draw?.Outputs is not null) ?? draws[0] : new Answer(
            [.. outputs[0].Select((_, k) => outputs.Select(draw => draw[k]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average())],
            Error: null);
    }
}
