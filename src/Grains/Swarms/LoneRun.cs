using System.Diagnostics;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Slaves;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>A search that this grain holds itself.</summary>
/// <param name="workers">Null if it needs none, like <paramref name="slaves"/>.</param>
internal sealed class LoneRun(
    Berth berth,
    Logbook logbook,
    Checkpoints checkpoints,
    Workload workload,
    Workforce? workers,
    Retinue? slaves,
    Deadline deadline) : IRun
{
    /// <summary>Whether the last slice was over in a moment.</summary>
    private bool _isLight = true;

    /// <summary>What the slaves must do before the next slice.</summary>
    private Commission[] _due = [];

    public long Evaluations => State.Evaluations;

    /// <summary>The search's objective, if it has workers.</summary>
    private Outsourcing? Outsourcing { get; init; }

    private Search Search => berth.Search;

    private SearchState State => Search.State;

    private bool CanStep => Outsourcing?.Covers(Search) ?? (_due = Search.Commissions) is [];

    public static async Task<IRun> Restore(Venue venue, Problem problem)
    {
        var (job, logbook, checkpoints, _, workload, fleet, workers) = venue;
        var slaves = problem.Plan.Makeup is null
            ? null
            : await Retinue.Enlist(fleet.Of<ISlaveGrain>("slave", problem.Plan.Algorithm.Scheme.Slaves), job);
        var saved = await checkpoints.Read<SearchState>(job.Committed);
        var outsourcing = workers is null ? null : new Outsourcing(workers.Backlog, problem.CreateObjective(job.Seed));
        var berth =
            await workload.Chores.Run(job.Tenant, () => Berth.For(problem, () => problem.BeginSearch(job.Seed, saved(), outsourcing)));
        var deadline = new Deadline(job.Committed.Budget.Time);
        return new LoneRun(berth, logbook, checkpoints, workload, workers, slaves, deadline) { Outsourcing = outsourcing };
    }

    public async Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry)
    {
        try
        {
            if (State.FinalPhase is null && deadline.IsNear(timeLeft, Search.IsNoisy))
            {
                // Commissions that have not gone out yet are dealt again afterwards.
                var affordable = deadline.Affordable(Evaluations, timeLeft);
                var hasBegun = await workload.Chores.Run(logbook.Tenant, () => Search.Finish(StopReason.Time, affordable), hurry);
                _due = hasBegun ? [] : _due;
            }

            var canGoOn = Search.Stopped is not null || (Outsourcing?.Covers(Search) ?? true);
            Outsourcing?.Offer(Search);
            await (workers?.Exchange(canGoOn, timeLeft, hurry) ?? Task.CompletedTask);

            // A step between answers is over in a moment, and workers would stand idle while it queued behind whole slices.
            var threads = workers is not null && _isLight ? workload.Chores : workload.Searches;
            var (start, length) = (Stopwatch.GetTimestamp(), deadline.Within(IRun.SliceLength, timeLeft, Search.IsNoisy));
            var harvests = _due is [] ? null : await slaves!.Work(_due, hurry);
            var waited = Stopwatch.GetElapsedTime(start);
            return Position(
                (workers is null || CanStep || Search.Stopped is not null)
                && await threads.Run(logbook.Tenant, () => Work(length, harvests, waited), hurry));
        }
        catch (OperationCanceledException) when (hurry.IsCancellationRequested)
        {
            return Position(mustSave: false);
        }
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        await checkpoints.Write(Evaluations, State);
        var finds = await workload.Chores.Run(logbook.Tenant, () => State.Reported);
        var answers = workers is null ? null : await workers.AnswersTo(finds);
        return await workload.Chores.Run(logbook.Tenant, () =>
        {
            var stopped = Search.Stopped ?? (outOfTime ? StopReason.Time : null);
            var findings = logbook.Findings(State, finds, answers, stopped);
            return new Checkpoint(
                findings with { Error = workers?.Backlog.Breakdown ?? findings.Error },
                logbook.History(committed, Search.TakeSamples(), last: stopped is null ? null : Search.Now()));
        });
    }

    public Task Release() => workers?.Rest() ?? slaves?.Release() ?? Task.CompletedTask;

    /// <summary>
    /// Evaluates one batch at least, if it can, and returns whether to save here. Where a slice ends has no effect on the search.
    /// </summary>
    private bool Work(TimeSpan duration, Harvest[]? harvests, TimeSpan waited)
    {
        // A timer's flag is read far faster than the clock.
        using var timer = new CancellationTokenSource(duration);
        var (start, evaluations, iterations) = (Stopwatch.GetTimestamp(), Evaluations, State.Iterations);
        var (search, savesEveryStep) = (Search, logbook.SavesEveryStep);
        if (harvests is not null)
        {
            search.Receive(harvests);
            _due = [];
        }

        var (mustSave, isOver) = (search.Stopped is not null, false);
        while (!mustSave && !isOver && CanStep)
        {
            search.Step();
            mustSave = search.Stopped is not null || (savesEveryStep && State.Iterations > iterations);
            isOver = timer.IsCancellationRequested;
        }

        var time = Stopwatch.GetElapsedTime(start);
        logbook.Count(Evaluations - evaluations, State.Iterations - iterations, waited + time);
        _isLight = time.TotalSeconds < 0.005;
        return mustSave;
    }

    private Slice Position(bool mustSave) => new(
        logbook.Progress(State) with { WaitsForWorkers = workers?.Backlog.IsUnattended ?? false },
        State.Iterations,
        mustSave || workers?.Backlog.Breakdown is not null);
}
