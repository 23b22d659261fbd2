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
            Voyage.Numbering(island),
            (ulong)job.Seed)));
        logger.PartBegan("Island", island + 1, job.Committed.Id);
        DelayDeactivation(Fleet.LongestWait);
        return await workload.Chores.Run(_tenant, () => Report(berth.Search, TimeSpan.Zero));
    }

    public Task<IslandReport> Sail(long evaluations, long until, double[][] migrants, CancellationToken withdrawn)
    {
        var search = At(evaluations);
        if (Goes())
        {
            Array.ForEach(migrants, search.State.Optimizer.Suggest);
        }

        return StepWhile(search, Goes, withdrawn);

        bool Goes() => search.State.Evaluations < until && search.Stopped is null;
    }

    public async Task<IslandReport> Finish(
        long evaluations, StopReason reason, long maxEvaluations, CancellationToken withdrawn)
    {
        var search = At(evaluations);
        await workload.Chores.Run(_tenant, () => search.Finish(reason, maxEvaluations), withdrawn);
        return await StepWhile(search, () => search.IsFinishing, withdrawn);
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

    /// <summary>Between its slices, others have their turns.</summary>
    private async Task<IslandReport> StepWhile(Search search, Func<bool> goes, CancellationToken withdrawn)
    {
        DelayDeactivation(Fleet.LongestWait);
        var time = TimeSpan.Zero;
        IslandReport? report = null;
        while (report is null)
        {
            report = await workload.Searches.Run(_tenant, Work, withdrawn);
        }

        return report;

        IslandReport? Work()
        {
            using var timer = new CancellationTokenSource(IRun.SliceLength);
            var start = Stopwatch.GetTimestamp();
            while (goes() && !timer.IsCancellationRequested)
            {
                search.Step();
            }

            time += Stopwatch.GetElapsedTime(start);
            return goes() ? null : Report(search, time);
        }
    }

    private Search At(long evaluations) => _berth?.Search.State.Evaluations == evaluations
        ? _berth.Search
        : throw new JobException(Fault.Unavailable, $"an island is no longer at {evaluations:N0} evaluations, where its job left it");
}
