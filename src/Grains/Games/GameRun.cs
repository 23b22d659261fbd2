using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Games;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Games;

/// <summary>A game on agent grains. This grain holds the <see cref="Contest"/>, and sends each agent its neighbours' decisions.</summary>
internal sealed class GameRun(
    Assignment job, Problem problem, Contest contest, Table table, Checkpoints checkpoints, Workload workload, Workforce? workers) : IRun
{
    /// <summary>A timer cannot be set much further ahead.</summary>
    private static readonly TimeSpan FarOff = TimeSpan.FromDays(30);

    private readonly Logbook _logbook = new(job, problem);
    private readonly Game _game = problem.Game!.Game;
    private readonly List<Sample> _samples = [];
    private Order[] _orders = [];
    private JobProgress _committed = null!;
    private long _stepBegan;

    /// <summary>Whether it has given up a step under way, and with it all since the last commit.</summary>
    private bool _hasAbandoned;

    /// <summary>In the fastest step so far; 0 before the first.</summary>
    private double _secondsPerEvaluation;

    public long Evaluations => _hasAbandoned ? _committed.Evaluations : contest.Evaluations;

    public static async Task<IRun> Restore(
        Assignment job, Problem problem, Checkpoints checkpoints, Workload workload, Fleet<IAgentGrain> agents, Workforce? workers)
    {
        var (game, summons, (contest, offered)) =
            (problem.Game!.Game, Summons.To(job), await Load(job, job.Committed, problem, checkpoints));
        var turns = await agents.Place((agent, seat) => agent.Restore(summons, seat));
        return await workload.Chores.Run(job.Tenant, () =>
        {
            contest.Reopen(game);
            var table = new Table(agents, turns, workers) { Offered = offered };
            return new GameRun(job, problem, contest, table, checkpoints, workload, workers)
            {
                _committed = job.Committed.Progress,
                _orders = contest.Deal(game),
            };
        });
    }

    public async Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry)
    {
        using var abandoned =
            new CancellationTokenSource(timeLeft < FarOff ? IRun.Within(FarOff, timeLeft) + IRun.Grace : Timeout.InfiniteTimeSpan);
        using var hurried = hurry.Register(() => abandoned.CancelAfter(IRun.Grace));
        var (start, before) = (Stopwatch.GetTimestamp(), Evaluations);
        try
        {
            do
            {
                await Step(timeLeft - Stopwatch.GetElapsedTime(start), hurry, abandoned.Token);
            }
            while (!MustSave() && !hurry.IsCancellationRequested
                && (Stopwatch.GetElapsedTime(start) < IRun.SliceLength || (contest.IsEnding && workers is null)));
        }
        catch (OperationCanceledException) when (hurry.IsCancellationRequested || abandoned.IsCancellationRequested)
        {
            _hasAbandoned = true;
            return new Slice(_committed, contest.Rounds, MustSave: false);
        }

        return new Slice(Progress(), contest.Rounds, MustSave());

        // Agents cannot save in the middle of a step. With workers a commit may fall there, so none must have anything to save then.
        bool MustSave() => contest.Stopped is not null || workers?.Backlog.Breakdown is not null
            || (Evaluations > before && (workers is not null || _logbook.SavesEveryStep));
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        if (Evaluations > committed)
        {
            await table.Save(total: Evaluations);
            await checkpoints.Write(Evaluations, new Mark(contest, table.Offered));
        }

        var saved = job.Committed with { Findings = new() { Evaluations = committed } };
        var shown = _hasAbandoned ? (await Load(job, saved, problem, checkpoints)).Contest : contest;
        var report = new GameReport(problem, shown, contest.Stopped ?? (outOfTime ? StopReason.Time : null));
        var answers = workers is null ? null : await workers.AnswersTo(report.Points.Select(point => (point, 0L)));
        var findings = await workload.Chores.Run(_logbook.Tenant, () => report.Findings(answers));
        var last = findings is { StopReason: not null, Equilibrium.Profile: { LargestRegret: { } regret, Violation: { } violation } }
            ? Now(regret, violation)
            : (Sample?)null;
        var history = _logbook.History(committed, _hasAbandoned ? [] : _samples, _hasAbandoned ? null : last);
        _samples.Clear();
        _committed = Progress();
        return new Checkpoint(findings with { Error = workers?.Backlog.Breakdown ?? findings.Error }, history);
    }

    public Task Release() => table.Release();

    private static async Task<Mark> Load(Assignment job, JobStatus committed, Problem problem, Checkpoints checkpoints) =>
        (await checkpoints.Read<Mark>(committed))() ?? new Mark(new Contest(problem.Game!.Game, (ulong)job.Seed), Offered: 0);

    private async Task Step(TimeSpan? timeLeft, CancellationToken hurry, CancellationToken abandoned)
    {
        // The first steps are slow, so the guess at the last check's time is never let take more than a quarter.
        var ending = (2 * _secondsPerEvaluation * (_game.CheckCost + _game.FollowingCost)) + 0.1;
        if (!table.IsInStep && !contest.IsEnding && timeLeft?.TotalSeconds <= ending && timeLeft <= job.Committed.Budget.Time / 4)
        {
            contest.Cut(StopReason.Time);
            _orders = contest.Deal(_game);
        }

        _stepBegan = table.IsInStep ? _stepBegan : Stopwatch.GetTimestamp();
        if (_orders is not [] && await table.Play(_orders, timeLeft, hurry, abandoned) is { } replies)
        {
            _orders = await workload.Chores.Run(_logbook.Tenant, () => Hear(replies));
        }
    }

    private Order[] Hear(Reply[] replies)
    {
        var (evaluations, rounds, time) = (Evaluations, contest.Rounds, Stopwatch.GetElapsedTime(_stepBegan));
        contest.Hear(_game, _orders, replies);
        _logbook.Count(Evaluations - evaluations, iterations: 1, time);
        var pace = time.TotalSeconds / (Evaluations - evaluations);
        _secondsPerEvaluation = _secondsPerEvaluation == 0 ? pace : Math.Min(_secondsPerEvaluation, pace);
        _samples.AddRange(
            contest.Rounds > rounds && Sample.IsDue(contest.Rounds) ? [Now(contest.Pulse.Gain, contest.Pulse.Violation)] : []);
        return contest.Deal(_game);
    }

    private Sample Now(double regret, double violation) => new(
        contest.Rounds,
        Evaluations,
        double.IsFinite(regret + violation) ? new Score(regret, violation) : Score.Invalid,
        double.MinNumber(contest.Pulse.Unrest, double.MaxValue));

    private JobProgress Progress() => new(
        Evaluations, Done: null, Objective: null, Feasible: false, workers?.Backlog.IsUnattended ?? false, FrontSize: null, contest.Rounds);

    /// <summary>All that this grain has to save: the agents save the rest.</summary>
    [GenerateSerializer, Alias("game-mark")]
    internal sealed record Mark([property: Id(0)] Contest Contest, [property: Id(1)] long Offered);
}
