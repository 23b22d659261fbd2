using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Jobs;

/// <summary>What each request makes of a job. One that the job already fulfils returns the job itself, so it can be repeated.</summary>
internal static class LifeCycle
{
    public static JobStatus Start(JobStatus job) => job.IsDue ? job with { State = JobState.Running } : job;

    public static JobStatus Pause(JobStatus job) =>
        job.HasEnded ? throw Refusal(job, "be paused") : job.IsDue ? job with { State = JobState.Paused } : job;

    public static JobStatus Resume(JobStatus job) =>
        job.HasEnded ? throw Refusal(job, "be resumed") : job.IsDue ? job : job with { State = JobState.Queued };

    public static JobStatus Cancel(JobStatus job) => job switch
    {
        { State: JobState.Cancelled } => job,
        { HasEnded: true } => throw Refusal(job, "be cancelled"),
        _ => job with { State = JobState.Cancelled },
    };

    public static JobStatus Extend(JobStatus job, Budget given)
    {
        var budget = new Budget(given.Evaluations ?? job.Budget.Evaluations, given.Time ?? job.Budget.Time);
        if (budget == job.Budget)
        {
            return job;
        }

        if (job is not { State: JobState.Succeeded, Findings.StopReason: "evaluations" or "time" })
        {
            throw Refusal(job, "be given more budget; only one that ended by spending its evaluations or time can");
        }

        if (budget.Share(job.Findings.Evaluations, job.Elapsed) >= 1)
        {
            throw new JobException(Fault.Invalid, $"job {job.Id} has already spent {job.Findings.Evaluations:N0} evaluations "
                + $"and {job.Elapsed.TotalSeconds:0.###} s; a budget is a total, so give a larger one");
        }

        return job with { State = JobState.Queued, Budget = budget, Findings = job.Findings with { StopReason = null } };
    }

    private static JobException Refusal(JobStatus job, string what) =>
        new(Fault.WrongState, $"job {job.Id} {(job.State is JobState.Succeeded or JobState.Failed ? "has" : "is")} "
            + $"{job.StateName}, so it cannot {what}");
}
