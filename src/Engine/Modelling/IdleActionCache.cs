using System.Runtime.InteropServices;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>
/// Remembers, for each agent of one phase, its last action in which it neither got nor sent a message. In a large model
/// most agents do just that in every plan, and this is far quicker to look up than the <see cref="AgentActionCache"/>.
/// </summary>
internal sealed class IdleActionCache(int agents, int fields)
{
    /// <summary>The step of each agent's action, or 0 if it has none.</summary>
    private readonly long[] _steps = new long[agents];

    private readonly double[] _statesBefore = new double[agents * fields];
    private readonly double[] _statesAfter = new double[agents * fields];

    /// <summary>If the action is known, changes the state as it does.</summary>
    public bool TryRepeat(int member, long step, Span<double> state)
    {
        var before = MemoryMarshal.AsBytes(_statesBefore.AsSpan(member * fields, fields));
        if (_steps[member] != step || !before.SequenceEqual(MemoryMarshal.AsBytes(state)))
        {
            return false;
        }

        _statesAfter.AsSpan(member * fields, fields).CopyTo(state);
        return true;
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
