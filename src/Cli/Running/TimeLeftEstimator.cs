namespace SwarmOrleans.Cli.Running;

/// <summary>Estimates when a job will have spent its budget, from how fast it has spent it of late.</summary>
internal sealed class TimeLeftEstimator(TimeProvider clock)
{
    /// <summary>The first moments of a job say little, since its code is still being compiled.</summary>
    private static readonly TimeSpan MinObservedTime = TimeSpan.FromSeconds(0.9);

    private Reading? _reference;
    private Reading? _nextReference;

    /// <summary>Takes the job's present progress. Returns null until there is an estimate.</summary>
    /// <param name="spentFraction">Null while the job waits, or if its budget has no limit.</param>
    public TimeSpan? Update(double? spentFraction)
    {
        if (spentFraction is not { } spent || spent == 0 || spent < _nextReference?.Spent)
        {
            _reference = null;
            _nextReference = null;
            return null;
        }

        var now = new Reading(clock.GetTimestamp(), spent);
        _reference ??= now;
        var reference = _reference.Value;
        var observed = clock.GetElapsedTime(reference.Timestamp, now.Timestamp);

        // The reference moves on from time to time, so the observed time grows but its start is forgotten.
        if (_nextReference is not { } next || clock.GetElapsedTime(next.Timestamp, now.Timestamp) > observed * 0.75)
        {
            _reference = _nextReference ?? now;
            _nextReference = now;
        }

        var secondsLeft = observed.TotalSeconds * (1 - spent) / (spent - reference.Spent);
        var isKnown = observed >= MinObservedTime && secondsLeft < TimeSpan.MaxValue.TotalSeconds / 2;
        return isKnown ? TimeSpan.FromSeconds(secondsLeft) : null;
    }

    /// <summary>Rounded as far as an estimate deserves.</summary>
    public static string Describe(TimeSpan timeLeft) =>
        timeLeft.TotalSeconds switch
        {
            < 100 => $"about {Math.Ceiling(timeLeft.TotalSeconds):0} s left",
            < 6_000 => $"about {timeLeft.TotalMinutes:0} min left",
            < 200_000 => $"about {timeLeft.TotalHours:0.#} h left",
            _ => $"about {timeLeft.TotalDays:N0} days left",
        };

    /// <summary>The fraction of the budget that was spent at one moment.</summary>
    private readonly record struct Reading(long Timestamp, double Spent);
}
