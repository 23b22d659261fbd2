namespace SwarmOrleans.Optimization.Concurrency;

/// <summary>
/// Lets idle threads help one search. The search's own thread does whatever they leave, so it never waits for a thread,
/// and its result does not depend on how many help.
/// </summary>
public interface IWorkSharing
{
    /// <summary>The most threads that work for one search, its own included.</summary>
    const int MaxThreads = 8;

    /// <summary>Offers a task to the other threads. It must not be offered again before it is complete.</summary>
    void Post(SharedTask task);

    /// <summary>Runs posted tasks until this one is done, and throws what it threw.</summary>
    void Complete(SharedTask task);
}
