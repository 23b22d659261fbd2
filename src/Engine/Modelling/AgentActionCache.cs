using System.Runtime.InteropServices;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>
/// Caches the results of costly actions during a look-ahead. It compares whole inputs and may forget any entry, so it
/// changes how long planning takes and nothing else.
/// </summary>
internal sealed class AgentActionCache
{
    // These bound the cache at 9 MB.
    private const int SlotBits = 15;
    private const int BufferWords = 1 << 20;

    private const int MaxEntryWords = 128;
    private const int KeyHeaderLength = 3;

    private readonly Slot[] _slots = new Slot[1 << SlotBits];

    /// <summary>
    /// A ring buffer of entries. Each holds the key, then the state after the action, and then the messages that were
    /// sent. An entry that begins near the end runs on into the spare words.
    /// </summary>
    private readonly double[] _buffer = new double[BufferWords + MaxEntryWords];

    /// <summary>How many words have been written, over all turns of the ring.</summary>
    private long _written;

    /// <summary>Has the agent act, or repeats what it did for the same state and inbox.</summary>
    public void Act(SimulationPhase phase, int phaseIndex, Span<double> state, AgentContext agent)
    {
        var keyLength = KeyHeaderLength + state.Length + agent.Received.Count;
        if (keyLength + state.Length > MaxEntryWords)
        {
            phase.Act(state, agent);
            return;
        }

        // The key is built where a new entry would go.
        var entry = WordsAt(_written);
        entry[0] = phaseIndex;
        entry[1] = agent.Index;
        entry[2] = agent.Step;
        state.CopyTo(entry[KeyHeaderLength..]);
        agent.Received.CopyTo(entry[(KeyHeaderLength + state.Length)..]);
        var key = MemoryMarshal.Cast<double, ulong>(entry[..keyLength]);
        var hash = HashOf(key);
        ref var slot = ref _slots[hash >> (64 - SlotBits)];
        if (slot.Hash == hash && Holds(slot, key))
        {
            var known = WordsAt(slot.Position)[keyLength..slot.Length];
            known[..state.Length].CopyTo(state);
            agent.Sent.AddRange(known[state.Length..]);
            return;
        }

        var sentBefore = agent.Sent.Count;
        phase.Act(state, agent);
        var sent = CollectionsMarshal.AsSpan(agent.Sent)[sentBefore..];
        var length = keyLength + state.Length + sent.Length;

        // The key does not hold the seed, so an action that drew random numbers cannot be cached.
        if (agent.Draws == 0 && length <= MaxEntryWords)
        {
            state.CopyTo(entry[keyLength..]);
            sent.CopyTo(entry[(keyLength + state.Length)..]);
            slot = new Slot(hash, _written, keyLength, length);
            _written += length;
        }
    }

    private static ulong HashOf(ReadOnlySpan<ulong> key)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;

        // No product waits for the one before it, so the processor can overlap them.
        var hash = 0UL;
        foreach (var word in key)
        {
            hash = ulong.RotateLeft(hash, 7) + ((word ^ (word >> 32)) * GoldenRatio);
        }

        return (hash ^ (hash >> 32)) * GoldenRatio;
    }

    private Span<double> WordsAt(long position) => _buffer.AsSpan((int)(position % BufferWords), MaxEntryWords);

    private bool Holds(Slot slot, ReadOnlySpan<ulong> key)
    {
        var isOverwritten = _written + MaxEntryWords - slot.Position > BufferWords;
        var storedKey = MemoryMarshal.Cast<double, ulong>(WordsAt(slot.Position)[..slot.KeyLength]);
        return !isOverwritten && storedKey.SequenceEqual(key);
    }

    /// <summary>Where the entry with a hash lies.</summary>
    private readonly record struct Slot(ulong Hash, long Position, int KeyLength, int Length);
}
