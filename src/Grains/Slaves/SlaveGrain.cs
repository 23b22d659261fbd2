using Microsoft.Extensions.Logging;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Diagnostics;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Grains.Slaves;

/// <summary>
/// Runs the tasks of a master on the silo's threads, and keeps and stores its <see cref="SlaveShare"/>.
/// </summary>
[GrainType("slave")]
internal sealed class SlaveGrain(
    IGrainStorage storage,
    Serializer serializer,
    ProblemCache problems,
    SiloResources resources,
    ILogger<SlaveGrain> logger
) : Grain, ISlaveGrain
{
    /// <summary>
    /// Its share by version, from before and after the last task. The master's next call tells which of the two it has
    /// accepted.
    /// </summary>
    private readonly Dictionary<ulong, SlaveShare> _shares = [];

    private (string Tenant, SearchPlan Plan)? _job;
    private double[] _lastPoint = [];

    public async Task Restore(JobAssignment job, int number, ulong? shareVersion)
    {
        _job = null;
        _shares.Clear();
        var problem = await job.ReadProblem(problems);
        if (shareVersion is { } version)
        {
            var deserialize = await OpenCheckpoints(version).Read<SlaveShare>(job.Committed);
            _shares[version] = (await resources.ShortTaskPool.Run(job.Tenant, deserialize))!;
        }

        _job = (job.Tenant, problem.Plan);
        logger.ChildGrainStarted("Slave", number, job.Committed.Id);
        DelayDeactivation(GrainGroup.KeepAliveTime);
    }

    public async Task<(SlaveResult Result, PointPatch End)> Run(
        SlaveTask task,
        PointPatch start,
        CancellationToken cancellationToken
    )
    {
        var (tenant, plan) = _job ?? throw new JobException(JobErrorKind.Unavailable, "a slave has lost its job");
        var wholeTask = AddShare(task) with { Point = start.ApplyTo(_lastPoint) };
        _lastPoint = wholeTask.Point;
        var runner = new SequentialSlaveRunner(plan.Decomposable!, plan.Space.Box, [wholeTask]);
        DelayDeactivation(GrainGroup.KeepAliveTime);

        // The phase runs in slices, so that other jobs get the threads in between.
        SlaveResult? result = null;
        while (result is null)
        {
            result = await resources.SearchPool.Run(tenant, () => RunSlice(runner), cancellationToken);
        }

        var withoutShare = KeepShare(wholeTask, result);
        return (withoutShare with { Point = [] }, PointPatch.Create(wholeTask.Point, result.Point));
    }

    public Task Save(ulong shareVersion, long jobEvaluations) =>
        OpenCheckpoints(shareVersion).Write(jobEvaluations, RequireShare(shareVersion));

    public Task Release()
    {
        _job = null;
        _shares.Clear();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    /// <summary>
    /// A phase without groups costs no evaluation, so the job's count alone does not determine a share.
    /// </summary>
    private CheckpointStore OpenCheckpoints(ulong shareVersion) =>
        new(storage, serializer, this.GetGrainId(), shareVersion);

    private SlaveShare RequireShare(ulong version) =>
        _shares.GetValueOrDefault(version)
        ?? throw new JobException(JobErrorKind.Unavailable, "a slave's share is no longer as its master left it");

    /// <summary>The master sends a share only in the slave's first task.</summary>
    private SlaveTask AddShare(SlaveTask task)
    {
        if (task.Instructions is not { Previous: { Share: null } previous } instructions)
        {
            return task;
        }

        var withShare = previous with { Share = RequireShare(previous.Version) };
        return task with { Instructions = instructions with { Previous = withShare } };
    }

    /// <summary>Takes the new share out of the result.</summary>
    private SlaveResult KeepShare(SlaveTask task, SlaveResult result)
    {
        if (result.Report is not { } report)
        {
            return result;
        }

        var previous = task.Instructions!.Previous;
        _shares.Clear();
        _shares[previous.Version] = previous.Share!;
        _shares[report.Version] = report.Share!;
        return result with { Report = report with { Share = null } };
    }

    /// <summary>Works for one slice, and returns the result if the task is then finished.</summary>
    private SlaveResult? RunSlice(SequentialSlaveRunner runner)
    {
        using var timer = new CancellationTokenSource(ISolverRun.SliceLength, resources.Clock);
        SlaveResult[]? results;
        do
        {
            results = runner.Step();
        } while (results is null && !timer.IsCancellationRequested);

        return results?[0];
    }
}
