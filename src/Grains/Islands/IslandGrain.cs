using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Islands;

[GrainType("island")]
internal sealed class IslandGrain(
    IGrainStorage storage, Serializer serializer, ProblemCache problems, Workload workload, ILogger<IslandGrain> logger)
    : Grain, IIslandGrain
{
    private string _tenant = "";
    private Berth? _berth;

    private Checkpoints Checkpoints => new(storage, serializer, this.GetGrainId());

    public async Task<IslandReport> Restore(Assignment job, int island)
    {
        (_tenant, _berth) = (job.Tenant, null);
        var (problem, saved) = (await job.Read(problems), await Checkpoints.Read<SearchState>(job.Committed));
        var voyage = problem.Voyage!;
        var berth = _berth = await workload.Chores.Run(_tenant, () => Berth.For(problem, () => new Search(
            voyage.PlanOf(island),
            problem.CreateObjective(job.Seed),
            saved() ?? voyage.Begin(island, (ulong)job.Seed),
            Voyage.Numbering(island))));
        logger.PartBegan("Island", island + 1, job.Committed.Id);
        DelayDeactivation(Fleet.LongestWait);
        return await workload.Chores.Run(_tenant, () => Report(berth.Search, TimeSpan.Zero));
    }

    public async Task<IslandReport> Sail(long evaluations, long until, double[][] migrants, CancellationToken withdrawn)
    {
        var search = At(evaluations);
        var (time, report) = (TimeSpan.Zero, (IslandReport?)null);
        DelayDeactivation(Fleet.LongestWait);
        if (Goes())
        {
            Array.ForEach(migrants, search.State.Optimizer.Suggest);
        }

        // Between the slices of a leg, others have their turns.
        while (report is null)
        {
            report = await workload.Searches.Run(_tenant, Work, withdrawn);
        }

        return report;

        bool Goes() => search.State.Evaluations < until && search.Stopped is null;

        IslandReport? Work()
        {
            using var timer = new CancellationTokenSource(IRun.SliceLength);
            var start = Stopwatch.GetTimestamp();
            while (Goes() && !timer.IsCancellationRequested)
            {
                search.Step();
            }

            time += Stopwatch.GetElapsedTime(start);
            return Goes() ? null : Report(search, time);
        }
    }

    public Task Save(long evaluations, long total) => Checkpoints.Write(total, At(evaluations).State);

    public Task Release()
    {
        _berth = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static IslandReport Report(Search search, TimeSpan time) =>
        new(search.State.Copy(), ((Island)search.State.Optimizer).Emigrants, search.State.Optimizer.Diversity(), time);

    private Search At(long evaluations) => _berth?.Search.State.Evaluations == evaluations
        ? _berth.Search
        : throw new JobException(Fault.Unavailable, $"an island is no longer at {evaluations:N0} evaluations, where its job left it");
}
