using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Optimization.MasterSlave;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>
/// Sends a master's tasks to its slave grains. A task for a slave's own share goes to that slave. Other tasks are given
/// round-robin, and their results do not depend on which slave runs them.
/// </summary>
internal sealed class SlavePool(GrainGroup<ISlaveGrain> slaves)
{
    /// <summary>The point of the last task that each slave has run.</summary>
    private readonly double[][] _lastPoints = [.. Enumerable.Repeat<double[]>([], slaves.Count)];

    /// <param name="reports">Those in the master's checkpoint.</param>
    public static async Task<SlavePool> Restore(
        GrainGroup<ISlaveGrain> slaves,
        JobAssignment job,
        IReadOnlyList<ShareReport> reports
    )
    {
        await slaves.PlaceAndCall(
            async (slave, i) =>
            {
                await slave.Restore(job, i + 1, FindKeptVersion(reports, i));
                return slave;
            }
        );
        return new SlavePool(slaves);
    }

    /// <summary>Each task has a call of its own, so that no message holds more than one point.</summary>
    public async Task<SlaveResult[]> Run(SlaveTask[] tasks, CancellationToken cancellationToken)
    {
        var results = new SlaveResult[tasks.Length];
        var tasksBySlave = tasks.Index().ToLookup(task => task.Item.Instructions?.Slave ?? (task.Index % slaves.Count));
        await Task.WhenAll(tasksBySlave.Select(own => RunInTurn(own.Key, own))).WaitAsync(cancellationToken);
        return results;

        async Task RunInTurn(int slave, IEnumerable<(int, SlaveTask)> own)
        {
            foreach (var (index, task) in own)
            {
                var start = PointPatch.Create(_lastPoints[slave], task.Point);
                var (result, end) = await slaves[slave].Run(task with { Point = [] }, start, cancellationToken);
                _lastPoints[slave] = task.Point;
                results[index] = result with { Point = end.ApplyTo(task.Point) };
            }
        }
    }

    /// <summary>Has each slave store the share that the master's state refers to.</summary>
    public Task Save(IReadOnlyList<ShareReport> reports, long jobEvaluations) =>
        slaves.CallInBatches(
            (slave, i) =>
                FindKeptVersion(reports, i) is { } version ? slave.Save(version, jobEvaluations) : Task.CompletedTask
        );

    public Task Release() => slaves.CallInBatches((slave, _) => slave.Release());

    /// <summary>Returns null if the slave has no share, or if the master still holds it.</summary>
    private static ulong? FindKeptVersion(IReadOnlyList<ShareReport> reports, int slave) =>
        reports.ElementAtOrDefault(slave) is { Share: null } report ? report.Version : null;
}
