using Orleans.Concurrency;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;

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

    private const int ValuesPerName = 3;

    /// <summary>Of a problem's text on its page.</summary>
    private const int MostCharacters = 100_000;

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
        var record = await Record(tenant, job);
        return await Store(job).ReadHistory(record);
    }

    public async Task<Evaluation[]> Evaluations(string tenant, string job, long after, int size)
    {
        var record = await Record(tenant, job);
        var problem = await ProblemOf(record);
        var values = problem.Plan.Space.Dimensions + (ValuesPerName * (problem.Variables.Count + problem.Model.Outputs.Length));
        var fitting = Math.Min(ValuesPerPage / values, Limits.OperationsPerEvaluation / problem.OperationsPerEvaluation);
        var page = await answers.List(job, from: after, (int)Math.Clamp(fitting, 1, size));
        return await workload.Chores.Run(tenant, () => page.Select(logged => problem.Describe(logged, record.Status.Seed)).ToArray());
    }

    public async Task<SeriesPage> Series(string tenant, string job, string kind, long page)
    {
        var record = await Record(tenant, job);
        return await JobKind.Of(await ProblemOf(record)).Series(record.Status, kind, page, storage);
    }

    public async Task<Dossier> Dossier(string tenant, string job)
    {
        var record = await Record(tenant, job);
        var (history, text) = (await Store(job).ReadHistory(record), (await Store(job).ReadSpec(record.Spec)).Text);
        record = record with { Status = await Shown(record.Status) };
        return new Dossier(
            record.Status,
            Array.ConvertAll(history, row => row with { Details = null }),
            text.Length <= MostCharacters ? text : $"{text[..MostCharacters]}...",
            await Plots(record, history));
    }

    public async Task<JobSpec> Spec(string tenant, string job) => await Store(job).ReadSpec((await Record(tenant, job)).Spec);

    public async Task<Listing[]> Recent(string tenant, JobState? state, string[] words, long? before, int size)
    {
        List<Listing> page = [];
        foreach (var (position, id) in await jobs.Recent(tenant, state, words, before ?? long.MaxValue, size))
        {
            if (await ReadListed(id) is { Findings: { Solution: var solution } found } job)
            {
                var bare = job with { Findings = found with { Solution = null } };
                page.Add(new(bare, solution?.Summary, solution?.IsAcceptable == true, position));
            }
        }

        return [.. page];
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
                values += job.Findings.Solution?.Weight ?? 0;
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

    private JobStore Store(string job) => new(storage, jobs, job);

    /// <summary>Fails unless the job is the tenant's.</summary>
    private async Task<JobRecord> Record(string tenant, string job)
    {
        await Revision(tenant, job);
        return await Store(job).Read();
    }

    private Task<Problem> ProblemOf(JobRecord job) => problems.Get(job.Tenant, job.Spec, Store(job.Status.Id).ReadSpec);

    private async Task<Plot[]> Plots(JobRecord job, HistoryRow[] history)
    {
        try
        {
            return await JobKind.Of(await ProblemOf(job)).Plots(job, history, storage, workload.Chores);
        }
        catch (JobException fault) when (fault.Fault == Fault.Invalid)
        {
            // Its plug-in is gone, and its result can be shown all the same.
            return [];
        }
    }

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
