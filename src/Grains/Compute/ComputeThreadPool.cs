using System.Runtime.InteropServices;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// A fixed set of threads for computation, shared fairly between tenants. Grains run their computation here in short
/// slices, so that the threads which handle calls are never blocked.
/// </summary>
internal sealed class ComputeThreadPool : IDisposable
{
    /// <summary>
    /// The default stack size differs between platforms, and the deepest formula allowed must fit on all of them.
    /// </summary>
    private const int StackBytes = 16 << 20;

    private readonly TenantFairQueue<Action> _queue = new();
    private readonly TimeProvider _clock;

    /// <summary>Work that was given to idle threads, which have yet to wake up for it.</summary>
    private readonly Queue<Action> _idleWork = [];

    private bool _disposed;

    // They are written under the lock of the queue, and may be read without it.
    private volatile int _sleepingThreads;
    private volatile int _waitingWork;

    /// <param name="niceness">The Unix nice value of the threads, from 0 to 19. It takes effect only on Linux.</param>
    public ComputeThreadPool(int threads, int niceness = 0, TimeProvider? clock = null)
    {
        _clock = clock ?? TimeProvider.System;
        for (var i = 0; i < threads; i++)
        {
            new Thread(() => RunThread(niceness), StackBytes) { IsBackground = true, Name = "compute" }.UnsafeStart();
        }
    }

    public bool HasIdleThread => _sleepingThreads > 0 && _waitingWork == 0;

    /// <summary>Whether work in the queue waits for a thread that is busy.</summary>
    public bool HasWaitingWork => _waitingWork > _sleepingThreads;

    /// <param name="cancellationToken">Cancels the work if it is still in the queue.</param>
    public Task<T> Run<T>(string tenant, Func<T> work, CancellationToken cancellationToken = default)
    {
        var dequeued = new TaskCompletionSource();
        var registration = cancellationToken.Register(() => dequeued.TrySetCanceled(cancellationToken));

        // The continuation runs inside SetResult, and so on the pool's thread.
        var result = dequeued.Task.ContinueWith(
            _ => work(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously
                | TaskContinuationOptions.NotOnCanceled
                | TaskContinuationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );
        lock (_queue)
        {
            _queue.Add(tenant, () =>
            {
                registration.Dispose();
                dequeued.TrySetResult();
            });
            _waitingWork++;
            Monitor.Pulse(_queue);
        }

        return result;
    }

    /// <summary>
    /// Runs work that no tenant is charged for, if a thread is idle. The work must end soon after
    /// <see cref="HasWaitingWork"/> is true.
    /// </summary>
    public bool TryRunOnIdleThread(Action work)
    {
        lock (_queue)
        {
            if (_sleepingThreads <= _idleWork.Count + _waitingWork)
            {
                return false;
            }

            _idleWork.Enqueue(work);
            Monitor.Pulse(_queue);
            return true;
        }
    }

    public void Dispose()
    {
        lock (_queue)
        {
            _disposed = true;
            Monitor.PulseAll(_queue);
        }
    }

    /// <summary>Lowers the priority. On Linux this affects only the calling thread.</summary>
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void RunThread(int niceness)
    {
        if (niceness > 0 && OperatingSystem.IsLinux())
        {
            _ = Nice(niceness);
        }

        while (WaitForWork() is var (tenant, work))
        {
            var start = _clock.GetTimestamp();
            work();
            if (tenant is null)
            {
                continue;
            }

            lock (_queue)
            {
                _queue.Charge(tenant, _clock.GetElapsedTime(start));
            }
        }
    }

    /// <summary>Returns null once the pool is disposed. Work for idle threads has no tenant.</summary>
    private (string? Tenant, Action Work)? WaitForWork()
    {
        lock (_queue)
        {
            while (!_disposed && _queue.IsEmpty && _idleWork.Count == 0)
            {
                _sleepingThreads++;
                Monitor.Wait(_queue);
                _sleepingThreads--;
            }

            if (_disposed)
            {
                return null;
            }

            if (_queue.IsEmpty)
            {
                return (null, _idleWork.Dequeue());
            }

            _waitingWork--;
            return _queue.Take();
        }
    }
}
