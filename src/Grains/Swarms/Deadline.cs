namespace SwarmOrleans.Grains.Swarms;

/// <summary>Keeps the last part of a job's time for the final phase of its search.</summary>
/// <param name="total">Null if the job has no time limit.</param>
internal sealed class Deadline(TimeSpan? total)
{
    // Fresh draws under noise take far more evaluations than restoration does.
    private const double ShareUnderNoise = 0.25;
    private const double ShareWithoutNoise = 0.1;

    /// <summary>The phase plans for this share of the time that is left, since its pace may differ from the search's.</summary>
    private const double PlannedShare = 0.5;

    public bool IsNear(TimeSpan? timeLeft, bool isNoisy) => timeLeft <= Kept(isNoisy);

    /// <summary>The evaluations that there is time for, at the pace of those so far.</summary>
    public long Affordable(long evaluations, TimeSpan? timeLeft) =>
        (long)Math.Max(0, PlannedShare * evaluations * (timeLeft / (total - timeLeft) ?? 0));

    /// <summary>This long, unless the time that is kept would begin, or all time end, before that.</summary>
    public TimeSpan Within(TimeSpan most, TimeSpan? timeLeft, bool isNoisy) =>
        IRun.Within(most, IsNear(timeLeft, isNoisy) ? timeLeft : timeLeft - Kept(isNoisy));

    private TimeSpan? Kept(bool isNoisy) => total * (isNoisy ? ShareUnderNoise : ShareWithoutNoise);
}
