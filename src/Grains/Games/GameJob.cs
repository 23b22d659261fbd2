using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Games;

namespace SwarmOrleans.Grains.Games;

internal sealed class GameJob(GameProblem problem) : JobKind
{
    public override Task<IRun> Restore(Venue venue) => GameRun.Restore(venue, problem);

    public override Task<Plot[]> Plots(JobRecord job, HistoryRow[] history, IGrainStorage storage, ComputePool threads) =>
        threads.Run(job.Tenant, () => new Trail(problem).Plots(history));
}
