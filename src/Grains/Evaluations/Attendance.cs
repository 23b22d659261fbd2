using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>Whether workers have called within the term of a lease. The last two are enough to know.</summary>
internal sealed class Attendance(TimeProvider clock)
{
    private (string Worker, long Time)? _last;
    private (string Worker, long Time)? _other;

    public bool IsEmpty => !IsRecent(_last);

    public void Note(string worker) => (_other, _last) = (_last?.Worker == worker ? _other : _last, (worker, clock.GetTimestamp()));

    public bool IsAlone(string worker) => !IsRecent(_last?.Worker == worker ? _other : _last);

    private bool IsRecent((string Worker, long Time)? call) => call is var (_, time) && clock.GetElapsedTime(time) <= ILeaseGrain.Term;
}
