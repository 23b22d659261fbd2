using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Running;

/// <summary>The latest news of a job, between the runner and the view of its progress.</summary>
/// <param name="position">Its place among the command's jobs, in words.</param>
internal sealed class FollowedJob(IJobGrain grain, string position)
{
    public IJobGrain Grain => grain;

    public string Title { get; } = $"job {grain.GetPrimaryKeyString()}{position}";

    public JobProgress? Progress { get; set; }

    public bool IsElsewhere { get; set; }

    public string News => Progress switch
    {
        _ when IsElsewhere => "running in another process",
        { Objective: { } best } now =>
            $"{now.Evaluations:N0} evaluations, best {ResultText.Number(best)}{(now.Feasible ? "" : " (infeasible)")}",
        { Evaluations: > 0 } now => $"{now.Evaluations:N0} evaluations",
        _ => "starting",
    };
}
