namespace SwarmOrleans.Grains.Compute;

/// <summary>The threads, memory and clock that the jobs on one silo share.</summary>
/// <param name="isServer">
/// Whether the silo is a server, which starts jobs by itself, instead of being embedded in a command.
/// </param>
/// <param name="memoryBytes">
/// The memory that all running jobs may use. One tenant may use half of it, but its first job is exempt from that.
/// </param>
/// <param name="clock">The default is the system clock.</param>
public sealed class SiloResources(bool isServer, int threads, long memoryBytes, TimeProvider? clock = null)
    : IDisposable
{
    private readonly List<MemoryReservation> _reservations = [];
    private readonly CancellationTokenSource _shutdown = new();

    public bool IsServer => isServer;

    internal int Threads => threads;

    internal long MemoryBytes => memoryBytes;

    /// <summary>Times the slices of work, and everything else in a run that waits or measures time.</summary>
    public TimeProvider Clock { get; } = clock ?? TimeProvider.System;

    /// <summary>
    /// Runs the slices of searches. On a server its threads have a lower priority than requests and the database.
    /// </summary>
    internal ComputeThreadPool SearchPool { get; } = new(threads, niceness: isServer ? 10 : 0, clock);

    /// <summary>Runs short work that someone is waiting for, such as parsing a problem or building a result.</summary>
    internal ComputeThreadPool ShortTaskPool { get; } = new(Math.Max(2, threads / 2), clock: clock);

    /// <summary>Is cancelled to make every run commit and end.</summary>
    public CancellationToken ShutdownToken => _shutdown.Token;

    /// <summary>Reserves memory for a run until the result is disposed. Returns null if there is not enough.</summary>
    /// <param name="computingJob">The id of the run's job, if the cluster is to balance it over its silos.</param>
    public IDisposable? TryReserveMemory(string tenant, long bytes, string? computingJob = null)
    {
        lock (_reservations)
        {
            var totalBytes = _reservations.Sum(reservation => reservation.Bytes);
            var tenantBytes = _reservations
                .Where(reservation => reservation.Tenant == tenant)
                .Sum(reservation => reservation.Bytes);
            var isSiloFull = totalBytes > 0 && totalBytes + bytes > memoryBytes;
            var isTenantFull = tenantBytes > 0 && tenantBytes + bytes > memoryBytes / 2;
            if (ShutdownToken.IsCancellationRequested || isSiloFull || isTenantFull)
            {
                return null;
            }

            _reservations.Add(new MemoryReservation(this, tenant, bytes, computingJob));
            return _reservations[^1];
        }
    }

    /// <summary>Stops admitting runs, and waits until the current ones have committed.</summary>
    public Task ShutDown()
    {
        _shutdown.Cancel();
        return Task.WhenAll(ListReservations().Select(reservation => reservation.Released.Task));
    }

    public void Dispose()
    {
        SearchPool.Dispose();
        ShortTaskPool.Dispose();
        _shutdown.Dispose();
    }

    /// <summary>Returns the memory that further jobs can reserve even if all jobs are one tenant's.</summary>
    internal long GetSpareBytes() => (memoryBytes / 2) - ListReservations().Sum(reservation => reservation.Bytes);

    internal MemoryReservation[] ListReservations()
    {
        lock (_reservations)
        {
            return [.. _reservations];
        }
    }

    internal void Remove(MemoryReservation reservation)
    {
        lock (_reservations)
        {
            _reservations.Remove(reservation);
        }
    }
}
