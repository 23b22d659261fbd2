using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Games;
using SwarmOrleans.Grains.Simulations;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>All in which the grains treat one kind of problem unlike another. No other code here asks which kind a job is.</summary>
internal abstract class JobKind
{
    public static JobKind Of(Problem problem) => problem switch
    {
        GameProblem game => new GameJob(game),
        SimulationProblem simulation => new SimulationJob(simulation),
        _ => new SearchJob(problem),
    };

    /// <summary>Takes the job up at its last commit.</summary>
    public abstract Task<IRun> Restore(Venue venue);

    /// <summary>What its page shows beside its solution and history.</summary>
    public abstract Task<Plot[]> Plots(JobRecord job, HistoryRow[] history, IGrainStorage storage, ComputePool threads);

    /// <inheritdoc cref="ICatalogGrain.Series"/>
    public virtual Task<SeriesPage> Series(JobStatus job, string kind, long page, IGrainStorage storage) =>
        throw new JobException(Fault.Invalid, $"job {job.Id} is no simulation, so it has no series");
}

/// <summary>What a run has to work with.</summary>
/// <param name="Workers">Null if the job needs none.</param>
internal sealed record Venue(
    Assignment Job, Logbook Logbook, Checkpoints Checkpoints, IGrainStorage Storage, Workload Workload, Fleet Fleet, Workforce? Workers);
