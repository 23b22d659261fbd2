using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>Carries out slave tasks one after another on the caller's thread, in short steps.</summary>
public sealed class SequentialSlaveRunner(IDecomposableProblem problem, SearchBox box, SlaveTask[] tasks)
{
    private readonly List<SlaveResult> _results = [];
    private ISlave? _slave;

    /// <summary>Returns null until all tasks are done.</summary>
    public SlaveResult[]? Step()
    {
        _slave ??= CreateSlave(tasks[_results.Count]);
        if (_slave.Step() is { } result)
        {
            _results.Add(result);
            _slave = null;
        }

        return _results.Count == tasks.Length ? [.. _results] : null;
    }

    private ISlave CreateSlave(SlaveTask task) =>
        task.Instructions is null ? problem.CreateSlave(task) : new ShareOwningSlave(problem, box, task);
}
