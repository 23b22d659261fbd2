using Orleans.Runtime.Messaging;

namespace SwarmOrleans.Contracts;

internal static class Transience
{
    /// <summary>Whether a grain call failed on its way, perhaps after it took effect.</summary>
    public static bool IsLostCall(this Exception fault) =>
        fault is TimeoutException or SiloUnavailableException or OrleansMessageRejectionException or ConnectionFailedException;

    /// <summary>Whether the same work may succeed later. Orleans' own exceptions tell of a cluster in flux.</summary>
    public static bool IsPassing(this Exception fault) => fault.IsLostCall()
        || fault is JobException { Fault: Fault.Unavailable } or OrleansException or OperationCanceledException or OutOfMemoryException;
}
