namespace SwarmOrleans.Contracts;

/// <summary>
/// Answers questions from the store, on whichever silo is asked, so that no answer waits for a busy or a lost job grain.
/// A tenant sees its own jobs alone, and <see cref="Tenant.Operator"/> sees all.
/// </summary>
[Alias("catalog-grain")]
internal interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>A question that takes longer went to a silo that hangs.</summary>
    private const string Patience = "00:00:03";

    /// <summary>The tenant whose key has this hash, if any has.</summary>
    [Alias("identify"), ResponseTimeout(Patience)]
    Task<Tenant?> Identify(string keyHash);

    /// <summary>A cheap way to learn that a job is the tenant's, and whether it has changed.</summary>
    [Alias("revision"), ResponseTimeout(Patience)]
    Task<long> Revision(string tenant, string job);

    /// <summary>The job as last committed.</summary>
    [Alias("status"), ResponseTimeout(Patience)]
    Task<JobStatus> Status(string tenant, string job);

    [Alias("history")]
    Task<HistoryRow[]> History(string tenant, string job);

    /// <summary>The points that workers have answered, in the order of the search. A page ends early where they are large.</summary>
    /// <param name="after">0, or the number of the last on the page before.</param>
    /// <returns>Nothing after the last page.</returns>
    [Alias("evaluations")]
    Task<Evaluation[]> Evaluations(string tenant, string job, long after, int size);

    /// <summary>Some steps of a simulation, oldest first.</summary>
    /// <param name="kind">Of agent; "" for the objective and the metrics.</param>
    /// <param name="page">0, or the <see cref="SeriesPage.Next"/> of the page before.</param>
    [Alias("series")]
    Task<SeriesPage> Series(string tenant, string job, string kind, long page);

    /// <summary>Jobs in the order of their creation. A page ends early where their points are large.</summary>
    /// <param name="after">0, or the <see cref="JobPage.Next"/> of the page before.</param>
    [Alias("list")]
    Task<JobPage> List(string tenant, JobState? state, long after, int size);

    /// <summary>Jobs from the newest back.</summary>
    /// <param name="words">Each must be part of a job's name, algorithm or id, in any case.</param>
    /// <param name="before">Null, or the <see cref="Listing.Position"/> of the last on the page before.</param>
    [Alias("recent")]
    Task<Listing[]> Recent(string tenant, JobState? state, string[] words, long? before, int size);

    [Alias("dossier")]
    Task<Dossier> Dossier(string tenant, string job);

    [Alias("spec")]
    Task<JobSpec> Spec(string tenant, string job);

    [Alias("validate")]
    Task<ProblemOutline> Validate(string tenant, JobSpec spec);
}

/// <param name="Next">Null on the last page.</param>
[GenerateSerializer, Immutable, Alias("job-page")]
internal sealed record JobPage([property: Id(0)] JobStatus[] Jobs, [property: Id(1)] long? Next);

/// <param name="Job">Without its solution, for which the next two stand.</param>
[GenerateSerializer, Immutable, Alias("listing")]
internal sealed record Listing(
    [property: Id(0)] JobStatus Job, [property: Id(1)] string? Summary, [property: Id(2)] bool IsSolved, [property: Id(3)] long Position);

[GenerateSerializer, Immutable, Alias("problem-outline")]
internal sealed record ProblemOutline(
    [property: Id(0)] string Name,
    [property: Id(1)] int Variables,
    [property: Id(2)] string Algorithm,
    [property: Id(3)] Budget Budget,
    [property: Id(4)] string[] Warnings);

internal static class GrainLookup
{
    private const int Catalogs = 64;

    /// <summary>A client keeps to one silo for each key, so many keys spread the questions over the silos.</summary>
    public static ICatalogGrain Catalog(this IGrainFactory grains) => grains.GetGrain<ICatalogGrain>(Random.Shared.Next(Catalogs));

    public static ISessionGrain Sessions(this IGrainFactory grains) => grains.GetGrain<ISessionGrain>(Random.Shared.Next(Catalogs));

    public static IJobGrain Job(this IGrainFactory grains, string id) => grains.GetGrain<IJobGrain>(id);

    /// <summary>A gateway's only way to a job that exists, and it fails unless the job is the tenant's.</summary>
    public static async Task<IJobGrain> Own(this IGrainFactory grains, string tenant, string id)
    {
        await grains.Catalog().Revision(tenant, id);
        return grains.Job(id);
    }

    /// <summary>A job that is deleted and made again under its request id gets another queue.</summary>
    public static T Queue<T>(this IGrainFactory grains, JobStatus job)
        where T : ILeaseGrain => grains.GetGrain<T>($"{job.Id}/queue/{job.Created.UtcTicks}");
}
