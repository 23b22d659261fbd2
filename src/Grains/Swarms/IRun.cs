using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>One way to carry out a search, from a commit onwards. Its methods are those of <see cref="ISwarmGrain"/>.</summary>
internal interface IRun
{
    /// <summary>Short enough that progress looks live and a pause feels instant.</summary>
    static readonly TimeSpan SliceLength = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a pause waits for other grains' step, before it gives up the work since the last commit.</summary>
    static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    long Evaluations { get; }

    Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry);

    Task<Checkpoint> Save(long committed, bool outOfTime);

    Task Release();

    /// <summary>This long, or what is left of the job's time if that is less.</summary>
    static TimeSpan Within(TimeSpan most, TimeSpan? timeLeft) => TimeSpan.FromTicks(Math.Clamp((timeLeft ?? most).Ticks, 0, most.Ticks));
}

/// <summary>A job as its grains need it, to take it up from its last commit.</summary>
[GenerateSerializer, Immutable, Alias("assignment")]
internal sealed record Assignment([property: Id(0)] string Tenant, [property: Id(1)] JobSpec Spec, [property: Id(2)] JobStatus Committed)
{
    public long Seed => Committed.Seed;

    public async Task<Problem> Read(ProblemCache problems) => (await problems.Get(Tenant, Spec)).WithBudget(Committed.Budget.Evaluations);
}
