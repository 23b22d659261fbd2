using System.Collections.Concurrent;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Tests.Faults;

/// <summary>What can go wrong with a write to the store, or with a call of a grain.</summary>
internal enum Fault
{
    None,

    /// <summary>The write has no effect, and its caller gets an error.</summary>
    FailedWrite,

    /// <summary>The write is made twice, and its caller sees the second outcome.</summary>
    RepeatedWrite,

    /// <summary>The caller gets an error, and the write is made after later operations.</summary>
    LateWrite,

    /// <summary>The write is made, and its caller gets an error.</summary>
    UnacknowledgedWrite,

    /// <summary>The call does not reach its grain.</summary>
    LostRequest,

    /// <summary>The grain carries out the call, and the caller gets an error.</summary>
    LostReply,

    /// <summary>The grain loses its memory after the call.</summary>
    LostActivation,
}

/// <summary>
/// Decides which operations fail. The fault of an operation follows from the seed, the operation's name, and how often
/// that name has come up before. So the seed fixes the schedule, however the threads of different jobs interleave.
/// </summary>
internal sealed class FaultSchedule(ulong seed)
{
    /// <summary>
    /// One operation in so many fails. With many more faults, a game would hardly ever reach a commit.
    /// </summary>
    private const int OperationsPerFault = 25;

    private static readonly Fault[] WriteFaults =
    [
        Fault.FailedWrite,
        Fault.RepeatedWrite,
        Fault.LateWrite,
        Fault.UnacknowledgedWrite,
    ];
    private static readonly Fault[] CallFaults = [Fault.LostRequest, Fault.LostReply, Fault.LostActivation];

    private readonly ConcurrentDictionary<string, ulong> _operations = [];

    public bool IsEnabled { get; set; }

    public ConcurrentDictionary<Fault, int> Injected { get; } = [];

    /// <returns>The fault, and a stream for any further choices about it.</returns>
    public (Fault Fault, RandomStream Random) NextForWrite(string operation) => Next(operation, WriteFaults);

    /// <inheritdoc cref="NextForWrite"/>
    public (Fault Fault, RandomStream Random) NextForCall(string operation) => Next(operation, CallFaults);

    /// <summary>Returns a new stream each time that the name comes up.</summary>
    public RandomStream NextRandom(string operation)
    {
        var count = _operations.AddOrUpdate(operation, 0, (_, earlier) => earlier + 1);
        return new RandomStream(Seeds.Derive(Seeds.Derive(seed, operation), count));
    }

    private (Fault, RandomStream) Next(string operation, Fault[] kinds)
    {
        var random = NextRandom(operation);
        if (!IsEnabled || random.Below(OperationsPerFault) != 0)
        {
            return (Fault.None, random);
        }

        var fault = random.Pick(kinds);
        Injected.AddOrUpdate(fault, 1, (_, count) => count + 1);
        return (fault, random);
    }
}
