using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Games;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Games;

namespace SwarmOrleans.Grains.Games;

/// <summary>A game on agent grains. This grain holds the <see cref="Contest"/>, and sends each agent its neighbours' decisions.</summary>
internal sealed class GameRun(Venue venue, GameProblem problem, Contest contest, Table table) : IRun
{
    /// <summary>A timer cannot be set much further ahead.</summary>
    private static readonly TimeSpan FarOff = TimeSpan.FromDays(30);

    private readonly Logbook _logbook = venue.Logbook;
    private readonly Workforce? _workers = venue.Workers;
    private readonly Game _game = problem.Game;
    private readonly Trail _trail = new(problem);
    private readonly List<Sample> _samples = [];
    private Order[] _orders = [];
    private JobProgress _committed = null!;
    private long _stepBegan;

    /// <summary>Whether it has given up a step under way, and with it all since the last commit.</summary>
    private bool _hasAbandoned;

    /// <summary>In the fastest step so far; 0 before the first.</summary>
    private double _secondsPerEvaluation;

    public long Evaluations => _hasAbandoned ? _committed.Evaluations : contest.Evaluations;

    public static async Task<IRun> Restore(Venue venue, GameProblem problem)
    {
        var (job, game, agents) = (venue.Job, problem.Game, venue.Fleet.Of<IAgentGrain>("agent", problem.Game.Seats));
        var summons = Summons.To(job);
        var mark = await Load(venue, job.Committed, game);
        var (contest, offered) = mark;
        var turns = await agents.Place((agent, seat) => agent.Restore(summons, seat));
        return await venue.Workload.Chores.Run(job.Tenant, () =>
        {
            if (mark.Format == 0)
            {
                contest.WithdrawCertificates(game);
            }

            contest.Reopen(game);
            var table = new Table(agents, turns, venue.Workers) { Offered = offered };
            return new GameRun(venue, problem, contest, table) { _committed = job.Committed.Progress, _orders = contest.Deal(game) };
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
                && (Stopwatch.GetElapsedTime(start) < IRun.SliceLength || (contest.IsEnding && _workers is null)));
        }
        catch (OperationCanceledException) when (hurry.IsCancellationRequested || abandoned.IsCancellationRequested)
        {
            _hasAbandoned = true;
            return new Slice(_committed, contest.Rounds, MustSave: false);
        }

        return new Slice(Progress(), contest.Rounds, MustSave());

        // Agents cannot save in the middle of a step. With workers a commit may fall there, so none must have anything to save then.
        bool MustSave() => contest.Stopped is not null || _workers?.Backlog.Breakdown is not null
            || (Evaluations > before && (_workers is not null || _logbook.SavesEveryStep));
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        if (Evaluations > committed)
        {
            await table.Save(total: Evaluations);
            await venue.Checkpoints.Write(Evaluations, new Mark(contest, table.Offered));
        }

        var saved = venue.Job.Committed with { Findings = new() { Evaluations = committed } };
        var shown = _hasAbandoned ? (await Load(venue, saved, _game)).Contest : contest;
        var report = new GameReport(problem, shown, contest.Stopped ?? (outOfTime ? StopReason.Time : null));
        var answers = _workers is null ? null : await _workers.AnswersTo(report.Points.Select(point => (point, 0L)));
        var findings = await venue.Workload.Chores.Run(_logbook.Tenant, () => report.Findings(answers));
        var last = findings is { StopReason: not null, Solution: Equilibrium { Profile: var end } }
            && end is { LargestRegret: { } regret, Violation: { } violation } && contest.Answer is { } answer
            ? Now(regret, violation, _game.Rules.Restarts > 0 ? null : _trail.Note(answer.Point, answer.Regrets, answer.Prices))
            : (Sample?)null;
        var history = _logbook.History(committed, _hasAbandoned ? [] : _samples, _hasAbandoned ? null : last);
        _samples.Clear();
        _committed = Progress();
        return new Checkpoint(findings with { Error = _workers?.Backlog.Breakdown ?? findings.Error }, history);
    }

    public Task Release() => table.Release();

    private static async Task<Mark> Load(Venue venue, JobStatus committed, Game game) =>
        (await venue.Checkpoints.Read<Mark>(committed))() ?? new Mark(new Contest(game, (ulong)committed.Seed), Offered: 0);

    private async Task Step(TimeSpan? timeLeft, CancellationToken hurry, CancellationToken abandoned)
    {
        // The first steps are slow, so the guess at the last check's time is never let take more than a quarter.
        var ending = (2 * _secondsPerEvaluation * (_game.CheckCost + _game.FollowingCost)) + 0.1;
        if (!table.IsInStep && !contest.IsEnding && timeLeft?.TotalSeconds <= ending && timeLeft <= venue.Job.Committed.Budget.Time / 4)
        {
            contest.Cut(StopReason.Time);
            _orders = contest.Deal(_game);
        }

        _stepBegan = table.IsInStep ? _stepBegan : Stopwatch.GetTimestamp();
        if (_orders is not [] && await table.Play(_orders, timeLeft, hurry, abandoned) is { } replies)
        {
            _orders = await venue.Workload.Chores.Run(_logbook.Tenant, () => Hear(replies));
        }
    }

    private Order[] Hear(Reply[] replies)
    {
        var (evaluations, rounds, time) = (Evaluations, contest.Rounds, Stopwatch.GetElapsedTime(_stepBegan));
        contest.Hear(_game, _orders, replies);
        _logbook.Count(Evaluations - evaluations, iterations: 1, time);
        var pace = time.TotalSeconds / (Evaluations - evaluations);
        _secondsPerEvaluation = _secondsPerEvaluation == 0 ? pace : Math.Min(_secondsPerEvaluation, pace);
        if (contest.Rounds > rounds && Sample.IsDue(contest.Rounds))
        {
            var (point, prices) = contest.Present;
            _samples.Add(Now(contest.Pulse.Gain, contest.Pulse.Violation, _trail.Note(point, contest.Gains, prices)));
        }

        return contest.Deal(_game);
    }

    private Sample Now(double regret, double violation, double[]? details) => new(
        contest.Rounds,
        Evaluations,
        double.IsFinite(regret + violation) ? new Score(regret, violation) : Score.Invalid,
        double.MinNumber(contest.Pulse.Unrest, double.MaxValue),
        details);

    private JobProgress Progress() =>
        new(Evaluations, contest.Rounds == 0 ? null : Equilibrium.Summarise(contest.Rounds), _workers?.Backlog.IsUnattended ?? false);

    /// <summary>All that this grain has to save: the agents save the rest.</summary>
    [GenerateSerializer, Alias("game-mark")]
    internal sealed record Mark([property: Id(0)] Contest Contest, [property: Id(1)] long Offered)
    {
        /// <summary>It reads as 0 from a checkpoint of 0.1.0.</summary>
        [Id(2)] public int Format { get; init; } = 1;
    }
}
