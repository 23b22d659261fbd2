using Microsoft.Extensions.Logging;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>An assignment without its bulk, since thousands of agents may be sent it.</summary>
/// <param name="Spec">Its fingerprint.</param>
/// <param name="Committed">Of its findings, just the count of evaluations.</param>
[GenerateSerializer, Immutable, Alias("summons")]
internal sealed record Summons([property: Id(0)] string Tenant, [property: Id(1)] string Spec, [property: Id(2)] JobStatus Committed)
{
    /// <summary>Agents are dealt out to the silos in turn, so the first few show where all are.</summary>
    private const int MostLogged = 8;

    public static Summons To(Assignment job) => new(
        job.Tenant, job.Spec.Fingerprint(), job.Committed with { Findings = new() { Evaluations = job.Committed.Findings.Evaluations } });

    /// <summary>The problem, for the agent with this index.</summary>
    public async Task<T> Answer<T>(int agent, ProblemCache problems, IGrainStorage storage, IJobDirectory jobs, ILogger logger)
        where T : Problem
    {
        if (agent < MostLogged)
        {
            logger.PartBegan("Agent", agent + 1, Committed.Id);
        }

        return (T)await problems.Get(Tenant, Spec, new JobStore(storage, jobs, Committed.Id).ReadSpec);
    }
}
