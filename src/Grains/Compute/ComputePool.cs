using System.Collections.Concurrent;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// A fixed set of threads for computing, first come first served. Grains hand their arithmetic over in short slices, so
/// that the threads which answer calls are never held up.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>Set here because platforms differ, and the deepest formula allowed must fit on all of them.</summary>
    private const int StackBytes = 16 << 20;

    private readonly BlockingCollection<Action> _queue = [];

    public ComputePool(int threads)
    {
        for (var i = 0; i < threads; i++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = "compute" }.Start();
        }
    }

    public Task<T> Run<T>(Func<T> work)
    {
        var task = new Task<T>(work, TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    public void Dispose() => _queue.CompleteAdding();

    private void Work()
    {
        foreach (var work in _queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
