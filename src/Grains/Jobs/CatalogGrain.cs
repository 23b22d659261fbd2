using Orleans.Concurrency;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Simulations;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Jobs;

[GrainType("catalog"), StatelessWorker(1), Reentrant]
internal sealed class CatalogGrain(
    IGrainStorage storage,
    IJobDirectory jobs,
    ITenantDirectory tenants,
    IAnswerLog answers,
    IJobClaims claims,
    ProblemCache problems,
    Workload workload) : Grain, ICatalogGrain
{
    /// <summary>Keeps a page within the 4 MB that a gRPC client takes by default, unless one job alone is larger.</summary>
    private const int ValuesPerPage = 100_000;

    /// <summary>A reported constraint takes about as much room as this many variables.</summary>
    private const int ValuesPerConstraint = 10;

    private const int ValuesPerName = 3;

    public Task<Tenant?> Identify(string keyHash) => tenants.WithKey(keyHash);

    public async Task<long> Revision(string tenant, string job) => await jobs.Revision(tenant, job) ?? throw JobException.NoJob(job);

    public async Task<JobStatus> Status(string tenant, string job)
    {
        try
        {
            var record = await Store(job).Read();
            return tenant == record.Tenant || tenant == Tenant.Operator ? await Shown(record.Status) : throw JobException.NoJob(job);
        }
        catch (JobException fault) when (fault.Fault != Fault.NotFound)
        {
            // Even a fault is shown to the job's own tenant alone.
            await Revision(tenant, job);
            throw;
        }
    }

    public async Task<HistoryRow[]> History(string tenant, string job)
    {
        await Revision(tenant, job);
        return await Store(job).ReadHistory();
    }

    public async Task<Evaluation[]> Evaluations(string tenant, string job, long after, int size)
    {
        await Revision(tenant, job);
        var record = await Store(job).Read();
        var problem = await problems.Get(record.Tenant, await Store(job).ReadSpec(record.Spec));
        var values = problem.Plan.Space.Dimensions + (ValuesPerName * (problem.Variables.Count + problem.Model.Outputs.Length));
        var fitting = Math.Min(ValuesPerPage / values, Limits.OperationsPerEvaluation / problem.OperationsPerEvaluation);
        var page = await answers.List(job, from: after, (int)Math.Clamp(fitting, 1, size));
        return await workload.Chores.Run(tenant, () => page.Select(logged => problem.Describe(logged, record.Status.Seed)).ToArray());
    }

    public async Task<SeriesPage> Series(string tenant, string job, string kind, long page)
    {
        await Revision(tenant, job);
        var record = await Store(job).Read();
        var problem =
            await (problems.Find(record.Tenant, record.Spec) ?? problems.Get(record.Tenant, await Store(job).ReadSpec(record.Spec)));
        var scenario = problem.Scenario ?? throw new JobException(Fault.Invalid, $"job {job} is no simulation, so it has no series");
        var agents = kind == "" ? null : Array.Find(scenario.Simulation.Kinds, one => one.Name == kind)
            ?? throw new JobException(Fault.Invalid, Wording.Unknown("kind", kind, scenario.Simulation.Kinds.Select(one => one.Name)));
        return await new Series(storage, job, scenario)
            .Read(agents, Math.Clamp(page, 0, Limits.Steps + 1), record.Status.Findings.Simulation?.Steps ?? 0);
    }

    public async Task<JobPage> List(string tenant, JobState? state, long after, int size)
    {
        var entries = await jobs.List(tenant, state, after, size + 1);
        var (page, values, taken) = (new List<JobStatus>(), 0L, 0);
        for (; taken < Math.Min(size, entries.Count) && values < ValuesPerPage; taken++)
        {
            if (await ReadListed(entries[taken].Job) is { } job && job.State == (state ?? job.State))
            {
                page.Add(job);
                values += job.Findings.Points.Sum(Values) + (job.Findings.Equilibrium?.Profiles.Sum(Values) ?? 0)
                    + Values(job.Findings.Simulation);
            }
        }

        return new JobPage([.. page], taken < entries.Count ? entries[taken - 1].Position : null);
    }

    public async Task<ProblemOutline> Validate(string tenant, JobSpec spec)
    {
        var problem = await problems.Get(tenant, spec);
        var plan = problem.Plan;
        return new ProblemOutline(
            problem.Name,
            plan.Space.Dimensions,
            problem.AlgorithmName,
            new Budget(plan.Stop.Evaluations, plan.Stop.Time),
            [.. problem.Warnings]);
    }

    private static long Values(Point point) =>
        point.Variables.Sum(variable => variable.Numbers.Length) + (ValuesPerName * (point.Variables.Length + point.Objectives.Length))
        + (ValuesPerConstraint * (point.Constraints?.Length ?? 0));

    private static long Values(Profile profile) => profile.Variables.Sum(variable => variable.Numbers.Length + ValuesPerName)
        + profile.Prices.Length + (ValuesPerConstraint * (profile.Agents.Length + profile.Constraints.Length));

    private static long Values(SimulationReport? report) => report is null
        ? 0
        : (ValuesPerConstraint * report.Schedule.Length) + report.Agents.Sum(table => table.Columns.Sum(column => column.Numbers.Length));

    private JobStore Store(string job) => new(storage, jobs, job);

    /// <summary>Outside a server nothing wakes a job whose process has died, so there it counts as paused.</summary>
    private async Task<JobStatus> Shown(JobStatus status)
    {
        if (workload.Serves || status.State != JobState.Running || await claims.IsClaimed(status.Id))
        {
            return status;
        }

        // The claim may have gone because the job has just ended.
        status = (await Store(status.Id).Read()).Status;
        return status.State == JobState.Running ? status with { State = JobState.Paused, WaitsForWorkers = false } : status;
    }

    /// <summary>A damaged job is listed as failed, so that it hides no other and can be deleted.</summary>
    private async Task<JobStatus?> ReadListed(string job)
    {
        try
        {
            return await Shown((await Store(job).Read()).Status);
        }
        catch (JobException fault) when (fault.Fault is Fault.NotFound or Fault.Damaged)
        {
            return fault.Fault == Fault.NotFound ? null : new JobStatus
            {
                Id = job,
                Name = "(damaged)",
                Seed = 0,
                Algorithm = "",
                Created = DateTimeOffset.UnixEpoch,
                State = JobState.Failed,
                Findings = new Findings { Error = fault.Message },
            };
        }
    }
}
