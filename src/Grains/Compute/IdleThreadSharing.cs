using System.Collections.Concurrent;
using SwarmOrleans.Optimization.Concurrency;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// Shares one run's tasks with the threads of a pool that have nothing else to do. A helper leaves as soon as any slice
/// is waiting, so help takes nothing from other jobs, and no tenant is charged for it.
/// </summary>
internal sealed class IdleThreadSharing(ComputeThreadPool pool) : IWorkSharing
{
    /// <summary>
    /// How long a helper looks for more tasks, which is about a millisecond. Waking it again would take longer than
    /// many a task.
    /// </summary>
    private const int MaxIdleSpins = 2_000;

    private const int PausesPerSpin = 10;

    private readonly ConcurrentQueue<SharedTask> _tasks = [];

    /// <summary>The numbers that no helper has. The run's own thread is 0.</summary>
    private readonly ConcurrentStack<int> _freeThreads = new(
        Enumerable.Range(1, IWorkSharing.MaxThreads - 1).Reverse()
    );

    /// <summary>How many helpers have been asked for and have not left.</summary>
    private int _helpers;

    public void Post(SharedTask task)
    {
        _tasks.Enqueue(task);

        // The run's own thread takes one task, so it needs no more helpers than there are further ones.
        if (pool.HasIdleThread && _tasks.Count > Volatile.Read(ref _helpers) + 1 && _freeThreads.TryPop(out var thread))
        {
            Interlocked.Increment(ref _helpers);
            if (!pool.TryRunOnIdleThread(() => Help(thread)))
            {
                Leave(thread);
            }
        }
    }

    public void Complete(SharedTask task)
    {
        var spinner = default(SpinWait);
        while (!task.IsDone)
        {
            if (!TryRunTask(thread: 0))
            {
                // Sleeping is for a task that takes long. Before that, it would take longer than the task.
                spinner.SpinOnce(sleep1Threshold: 10 * MaxIdleSpins);
            }
        }

        task.ThrowIfFailed();
    }

    private void Help(int thread)
    {
        for (var spins = 0; spins < MaxIdleSpins && !pool.HasWaitingWork; spins++)
        {
            if (TryRunTask(thread))
            {
                spins = 0;
            }
            else
            {
                Thread.SpinWait(PausesPerSpin);
            }
        }

        Leave(thread);
    }

    private void Leave(int thread)
    {
        _freeThreads.Push(thread);
        Interlocked.Decrement(ref _helpers);
    }

    private bool TryRunTask(int thread)
    {
        if (!_tasks.TryDequeue(out var task))
        {
            return false;
        }

        task.Run(thread);
        return true;
    }
}
