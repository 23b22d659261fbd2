using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Islands;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>A search for the best point, or for a front.</summary>
internal sealed class SearchJob(Problem problem) : JobKind
{
    public override Task<IRun> Restore(Venue venue) =>
        problem.Voyage is { } voyage ? IslandRun.Restore(venue, voyage) : LoneRun.Restore(venue, problem);

    /// <summary>Only formulas can be tried at will, noise would drown the curves, and only a point that stays is worth the work.</summary>
    public override async Task<Plot[]> Plots(JobRecord job, HistoryRow[] history, IGrainStorage storage, ComputePool threads)
    {
        var point = job.Status.Findings.Solution is Front front ? front.Points[front.Compromise] : (Point?)job.Status.Findings.Solution;
        return point is null || job.Status.IsDue || problem is not { Evaluator: null, Transport: null, Plan.Goals.IsNoisy: false }
            ? []
            : await threads.Run(job.Tenant, () => new Responses(problem, point, job.Status.Seed).Plots());
    }
}
