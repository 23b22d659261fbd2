using System.Runtime.InteropServices;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>
/// Remembers, for each agent of one phase, its last action in which it neither got nor sent a message. In a large model
/// most agents do just that in every plan, and this is far quicker to look up than the <see cref="AgentActionCache"/>.
/// </summary>
internal sealed class IdleActionCache(int agents, int fields)
{
    /// <summary>
    /// Without a limit, a phase in which every state is new would look at all agents for each of them.
    /// </summary>
    private const int MaxRunLength = 32;

    /// <summary>The step of each agent's action, or 0 if it has none.</summary>
    private readonly long[] _steps = new long[agents];

    private readonly double[] _statesBefore = new double[agents * fields];
    private readonly double[] _statesAfter = new double[agents * fields];

    /// <summary>
    /// Repeats the known actions of some agents from <paramref name="first"/> on, up to one that has mail or whose
    /// action is not known. Returns how many those were.
    /// </summary>
    /// <param name="states">Of all agents of the phase, like the inboxes.</param>
    public int RepeatFrom(int first, long step, Span<double> states, ReadOnlySpan<List<double>> inboxes)
    {
        var end = first;
        var maxEnd = Math.Min(inboxes.Length, first + MaxRunLength);
        while (end < maxEnd && inboxes[end].Count == 0 && _steps[end] == step)
        {
            end++;
        }

        var range = (first * fields)..(end * fields);
        var before = MemoryMarshal.AsBytes(_statesBefore.AsSpan(range));
        var count = before.CommonPrefixLength(MemoryMarshal.AsBytes(states[range])) / (fields * sizeof(double));
        _statesAfter.AsSpan(first * fields, count * fields).CopyTo(states[range]);
        return count;
    }

    /// <summary>Forgets the agent's last action, since it is about to take another.</summary>
    public void Begin(int member, ReadOnlySpan<double> state)
    {
        _steps[member] = 0;
        state.CopyTo(_statesBefore.AsSpan(member * fields));
    }

    public void Remember(int member, long step, ReadOnlySpan<double> state)
    {
        _steps[member] = step;
        state.CopyTo(_statesAfter.AsSpan(member * fields));
    }
}
