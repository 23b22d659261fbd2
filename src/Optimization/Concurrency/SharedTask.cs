using System.Runtime.ExceptionServices;

namespace SwarmOrleans.Optimization.Concurrency;

/// <summary>A piece of a search's work that any thread may do. It can be used again once it is done.</summary>
public abstract class SharedTask
{
    private volatile bool _isDone;
    private ExceptionDispatchInfo? _failure;

    public bool IsDone => _isDone;

    public void Reset()
    {
        _isDone = false;
        _failure = null;
    }

    /// <param name="thread">
    /// From 0 to below <see cref="IWorkSharing.MaxThreads"/>. No other task of the search has it at the same time.
    /// </param>
    public void Run(int thread)
    {
        try
        {
            Execute(thread);
        }
        catch (Exception exception)
        {
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        _isDone = true;
    }

    public void ThrowIfFailed() => _failure?.Throw();

    protected abstract void Execute(int thread);
}
