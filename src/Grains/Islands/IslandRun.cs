using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language;

namespace SwarmOrleans.Grains.Islands;

/// <summary>A search on island grains, which this one leads along their <see cref="Voyage"/> one leg at a time.</summary>
internal sealed class IslandRun(
    Voyage voyage,
    Fleet<IIslandGrain> fleet,
    Logbook logbook,
    Checkpoints checkpoints,
    Workload workload,
    Deadline deadline) : IRun
{
    /// <summary>For the slowest island, and for all if two cores share them. It is not short, since it ends in a wait.</summary>
    private static readonly TimeSpan LegTime = TimeSpan.FromMilliseconds(400);

    private readonly List<Sample> _samples = [];
    private IslandReport[] _reports = [];
    private Finds _found = null!;
    private JobProgress _committed = null!;

    /// <summary>The count to which each island has searched, unless it stopped before.</summary>
    private long _reached;
    private long _legLength = Voyage.ShortestLeg;

    /// <summary>Null while the search goes on. The final phase changes the best point, so the rule is not applied twice.</summary>
    private StopReason? _stopped;
    private bool _hasFinishedForTime;

    public long Evaluations => _found.Evaluations;

    public static async Task<IRun> Restore(Venue venue, Voyage voyage)
    {
        var (job, fleet) = (venue.Job, venue.Fleet.Of<IIslandGrain>("island", voyage.Count));
        var deadline = new Deadline(job.Committed.Budget.Time);
        var run = new IslandRun(voyage, fleet, venue.Logbook, venue.Checkpoints, venue.Workload, deadline)
        {
            _committed = job.Committed.Progress,
        };
        var reached = (await venue.Checkpoints.Read<Mark>(job.Committed))()?.Reached ?? 0;
        await run.Arrive(reached, await fleet.Place((island, i) => island.Restore(job, i)));
        return run;
    }

    public async Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry)
    {
        using var abandoned = new CancellationTokenSource();
        using var hurried = hurry.Register(() => abandoned.CancelAfter(IRun.Grace));
        var (from, until, before) = (_reached, voyage.EndOfLeg(_reached, _legLength), Evaluations);
        IslandReport[] leg;
        try
        {
            await Arrive(until, await fleet.Ask((island, i) =>
                island.Sail(_reports[i].Found.Evaluations, until, Migrants(i), abandoned.Token)).WaitAsync(abandoned.Token));
            leg = _reports;
            await FinishIfDue(timeLeft - leg.Max(report => report.Time), abandoned.Token);
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested)
        {
            return new Slice(_committed, voyage.Epochs(from), MustSave: false);
        }

        var (slowest, endsEpoch) = (leg.Max(report => report.Time), voyage.IsBetweenEpochs(until));
        var took = Math.Max(slowest.TotalSeconds, leg.Sum(report => report.Time.TotalSeconds) / 2);
        var fitting = (until - from) * deadline.Within(LegTime, timeLeft - slowest, voyage.IsNoisy).TotalSeconds / Math.Max(took, 1e-6);
        _legLength = (long)Math.Clamp(fitting, Voyage.ShortestLeg, Math.Min(8.0 * _legLength, Limits.Count));
        logbook.Count(Evaluations - before, iterations: 1, slowest);
        _samples.AddRange(endsEpoch && Sample.IsDue(voyage.Epochs(until)) ? [Now()] : []);
        var mustSave = _stopped is not null || (endsEpoch && logbook.SavesEveryStep);
        return new Slice(logbook.Progress(_found), voyage.Epochs(until), mustSave);
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        await fleet.Tell((island, i) => island.Save(_reports[i].Found.Evaluations, total: Evaluations));
        await checkpoints.Write(Evaluations, new Mark(_reached));
        var stopped = _stopped ?? (outOfTime ? StopReason.Time : null);
        var findings = await workload.Chores.Run(logbook.Tenant, () => logbook.Findings(_found, _found.Reported, answers: null, stopped));
        var history = logbook.History(committed, _samples, last: stopped is null ? null : Now());
        _samples.Clear();
        _committed = logbook.Progress(_found);
        return new Checkpoint(findings, history);
    }

    public Task Release() => fleet.Tell((island, _) => island.Release());

    /// <summary>An island sees to its own budget and target. For the other rules it must be told to finish.</summary>
    private async Task FinishIfDue(TimeSpan? timeLeft, CancellationToken abandoned)
    {
        var rule = voyage.Stopped(_found, _reached);
        var isOutOfTime = rule is null && !_hasFinishedForTime && deadline.IsNear(timeLeft, voyage.IsNoisy);
        if (voyage.HasFinalPhase && (isOutOfTime || rule is StopReason.Target or StopReason.Stall or StopReason.Iterations))
        {
            var affordable = isOutOfTime ? deadline.Affordable(Evaluations / voyage.Count, timeLeft) : long.MaxValue;
            var finishing = fleet.Ask((island, i) =>
                island.Finish(_reports[i].Found.Evaluations, rule ?? StopReason.Time, affordable, abandoned));
            await Arrive(_reached, await finishing.WaitAsync(abandoned));
            _hasFinishedForTime = isOutOfTime;
        }

        _stopped = rule ?? (_hasFinishedForTime && voyage.IsNoisy ? StopReason.Time : null);
    }

    private async Task Arrive(long reached, IslandReport[] reports)
    {
        Finds[] parts = [.. reports.Select(report => report.Found)];
        var found = parts[0].Front is null ? voyage.Join(parts) : await workload.Chores.Run(logbook.Tenant, () => voyage.Join(parts));
        (_reached, _reports, _found) = (reached, reports, found);
    }

    private double[][] Migrants(int island) =>
        voyage.IsBetweenEpochs(_reached) ? _reports[IslandPlan.Sender(island, voyage.Count)].Emigrants : [];

    private Sample Now() =>
        new(voyage.Epochs(_reached), Evaluations, _found.BestScore, _reports.Sum(report => report.Diversity / voyage.Count));

    /// <summary>All that this grain has to save: the islands save the rest.</summary>
    [GenerateSerializer, Alias("voyage-mark")]
    internal sealed record Mark([property: Id(0)] long Reached);
}
