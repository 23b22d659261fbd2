using SwarmOrleans.Cli.Output;

namespace SwarmOrleans.Cli.Programs;

/// <summary>
/// What has been learnt of how a program answers. One that keeps silent may be computing, or may have its answer in a buffer.
/// Hanging up on it harms neither, and tells them apart: the second kind answers at once.
/// </summary>
/// <param name="oneShot">Whether the user has asked for a process for each point.</param>
internal sealed class Habits(bool oneShot)
{
    public static readonly TimeSpan AtOnce = TimeSpan.FromMilliseconds(500);

    private const int MostKindsOfEntry = 1000;

    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(2);

    private readonly HashSet<string> _logEntries = [];
    private readonly Lock _lock = new();
    private bool _isSuspect;

    public bool IsOneShot { get; private set; } = oneShot;

    /// <summary>How long to wait before hanging up; null once it has answered without that.</summary>
    public TimeSpan? Patience { get; private set; } = FirstPatience;

    public void AnsweredFreely()
    {
        lock (_lock)
        {
            Patience = null;
        }
    }

    /// <param name="patience">As it was when the point was sent.</param>
    /// <param name="after">From the hanging up to the answer, or to the exit without one.</param>
    public void SpokeAfterSilence(TimeSpan patience, TimeSpan after, bool answered)
    {
        lock (_lock)
        {
            if (IsOneShot || Patience != patience)
            {
                return;
            }

            // Once may be chance, so it is tried again at another moment.
            var wasSuspect = _isSuspect;
            _isSuspect = after < AtOnce;
            (IsOneShot, Patience) = (wasSuspect && _isSuspect, _isSuspect ? patience + (2 * AtOnce) : 2 * (patience + after));
            if (IsOneShot && answered)
            {
                Terminal.Warn("the evaluator answers only when its input ends, so it gets a new process for each point. To keep it "
                    + "running, have it read line by line and flush after each answer; in Python, print(..., flush=True)");
            }
        }
    }

    /// <summary>
    /// It left without a word when it was hung up on. It may compute on another thread than it reads on, or may never print at
    /// all, so it gets more time just once.
    /// </summary>
    public bool AllowsMoreTime(TimeSpan patience)
    {
        lock (_lock)
        {
            Patience = Patience == FirstPatience ? 4 * FirstPatience : Patience;
            return patience == FirstPatience;
        }
    }

    /// <summary>Whether an object with these keys has come before a real answer.</summary>
    public bool IsLogEntry(string keys)
    {
        lock (_lock)
        {
            return _logEntries.Contains(keys);
        }
    }

    public void Logged(IEnumerable<string> keys)
    {
        lock (_lock)
        {
            _logEntries.UnionWith(keys.Take(MostKindsOfEntry - _logEntries.Count));
        }
    }
}
