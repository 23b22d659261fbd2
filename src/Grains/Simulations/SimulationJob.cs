using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Simulations;

internal sealed class SimulationJob(SimulationProblem problem) : JobKind
{
    private Simulation Simulation => problem.Scenario.Simulation;

    public override Task<IRun> Restore(Venue venue) => SimulationRun.Restore(venue, problem.Scenario);

    public override async Task<Plot[]> Plots(JobRecord job, HistoryRow[] history, IGrainStorage storage, ComputePool threads)
    {
        var frames = await new Series(storage, job.Status.Id, problem.Scenario).Skim(StepsOf(job.Status));
        return frames is [] ? [] : await threads.Run(job.Tenant, () => new Film(Simulation, frames).Plots());
    }

    public override Task<SeriesPage> Series(JobStatus job, string kind, long page, IGrainStorage storage)
    {
        var agents = kind == "" ? null : Array.Find(Simulation.Kinds, one => one.Name == kind)
            ?? throw new JobException(Fault.Invalid, Wording.Unknown("kind", kind, Simulation.Kinds.Select(one => one.Name)));
        return new Series(storage, job.Id, problem.Scenario).Read(agents, Math.Clamp(page, 0, Limits.Steps + 1), StepsOf(job));
    }

    private static long StepsOf(JobStatus job) => ((SimulationReport?)job.Findings.Solution)?.Steps ?? 0;
}
