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
    Problem problem, Contest contest, Table table, Logbook logbook, Checkpoints checkpoints, Workload workload, Workforce? workers) : IRun
{
    private readonly Game _game = problem.Game!.Game;
    private readonly List<Sample> _samples = [];
    private Order[] _orders = [];
    private JobProgress _committed = null!;
    private long _stepBegan;

    /// <summary>In the fastest step so far; 0 before the first.</summary>
    private double _secondsPerEvaluation;

    public long Evaluations => contest.Evaluations;

    public static async Task<IRun> Restore(
        Assignment job, Problem problem, Checkpoints checkpoints, Workload workload, Fleet<IAgentGrain> agents, Workforce? workers)
    {
        var (game, saved, summons) = (problem.Game!.Game, await checkpoints.Read<Mark>(job.Committed), Summons.To(job));
        var turns = await agents.Place((agent, seat) => agent.Restore(summons, seat));
        return await workload.Chores.Run(job.Tenant, () =>
        {
            var (contest, offered) = saved() ?? new Mark(new Contest(game, (ulong)job.Seed), Offered: 0);
            contest.Reopen(game);
            var table = new Table(agents, turns, workers) { Offered = offered };
            return new GameRun(problem, contest, table, new Logbook(job, problem), checkpoints, workload, workers)
            {
                _committed = job.Committed.Progress,
                _orders = contest.Deal(game),
            };
        });
    }

    public async Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry)
    {
        using var abandoned = new CancellationTokenSource();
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
        catch (OperationCanceledException) when (hurry.IsCancellationRequested)
        {
            return new Slice(_committed, contest.Rounds, MustSave: false);
        }

        return new Slice(Progress(), contest.Rounds, MustSave());

        // Agents cannot save in the middle of a step. With workers a commit may fall there, so none must have anything to save then.
        bool MustSave() => contest.Stopped is not null || workers?.Backlog.Breakdown is not null
            || (Evaluations > before && (workers is not null || logbook.SavesEveryStep));
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        if (Evaluations > committed)
        {
            await table.Save(total: Evaluations);
            await checkpoints.Write(Evaluations, new Mark(contest, table.Offered));
        }

        var report = new GameReport(problem, contest, contest.Stopped ?? (outOfTime ? StopReason.Time : null));
        var answers = workers is null ? null : await workers.AnswersTo(report.Points.Select(point => (point, 0L)));
        var findings = await workload.Chores.Run(logbook.Tenant, () => report.Findings(answers));
        var last = findings is { StopReason: not null, Equilibrium.Profile: { LargestRegret: { } regret, Violation: { } violation } }
            ? Now(regret, violation)
            : (Sample?)null;
        var history = logbook.History(committed, _samples, last);
        _samples.Clear();
        _committed = Progress();
        return new Checkpoint(findings with { Error = workers?.Backlog.Breakdown ?? findings.Error }, history);
    }

    public Task Release() => table.Release();

    private async Task Step(TimeSpan? timeLeft, CancellationToken hurry, CancellationToken abandoned)
    {
        if (!table.IsInStep && !contest.IsEnding && timeLeft?.TotalSeconds <= (2 * _secondsPerEvaluation * _game.CheckCost) + 0.1)
        {
            contest.Cut(StopReason.Time);
            _orders = contest.Deal(_game);
        }

        _stepBegan = table.IsInStep ? _stepBegan : Stopwatch.GetTimestamp();
        if (_orders is not [] && await table.Play(_orders, timeLeft, hurry, abandoned) is { } replies)
        {
            _orders = await workload.Chores.Run(logbook.Tenant, () => Hear(replies));
        }
    }

    private Order[] Hear(Reply[] replies)
    {
        var (evaluations, rounds, time) = (Evaluations, contest.Rounds, Stopwatch.GetElapsedTime(_stepBegan));
        contest.Hear(_game, _orders, replies);
        logbook.Count(Evaluations - evaluations, iterations: 1, time);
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
