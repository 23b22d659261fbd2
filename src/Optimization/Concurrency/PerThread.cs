namespace SwarmOrleans.Optimization.Concurrency;

/// <summary>One object for each thread that works for a search. It is created when first needed.</summary>
public sealed class PerThread<T>(Func<int, T> create)
    where T : class
{
    private readonly T?[] _objects = new T?[IWorkSharing.MaxThreads];

    /// <param name="thread">See <see cref="SharedTask.Run"/>.</param>
    public T this[int thread] => _objects[thread] ??= create(thread);
}
