using System.Text.Json;
using System.Text.Json.Serialization;
using SwarmOrleans.Contracts;
using SwarmOrleans.Tests.Evaluators;

namespace SwarmOrleans.Tests.Faults;

/// <summary>
/// Acts as the user and the worker of one job. Like the client, it repeats each call that fails in passing.
/// </summary>
internal sealed class FaultyJobDriver(FaultySilo silo, string id, JobSpec spec)
{
    /// <summary>The user pauses and resumes the job after one poll in so many.</summary>
    private const int PollsPerPause = 100;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private IJobGrain Job => silo.Grains.GetJobGrain(id);

    private IJobQueryGrain Query => silo.Grains.GetQueryGrain();

    public Task<JobStatus> GetStatus() => Query.GetStatus(FaultySilo.Tenant, id);

    public async Task RunToEnd()
    {
        var job = await Repeat(() => Job.Create(FaultySilo.Tenant, spec, seed: 1));
        using var ended = new CancellationTokenSource();
        var working = job.Evaluator is null ? Task.CompletedTask : Work(job, ended.Token);
        while (!job.HasEnded)
        {
            await Task.Delay(PollInterval);
            if (silo.Schedule.IsEnabled && silo.Schedule.NextRandom($"{id} user").Below(PollsPerPause) == 0)
            {
                await UnlessEnded(Job.Pause);
            }

            job = await GetStatus();
            if (job.State == JobState.Paused)
            {
                await UnlessEnded(Job.Resume);
            }
        }

        await ended.CancelAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Returns all that a user can read of the job, apart from its id and its times.</summary>
    public async Task<string> ReadOutcome()
    {
        var job = await GetStatus();
        List<object> parts = [job.StateName, job.Result.AsJson(), await Query.GetHistory(FaultySilo.Tenant, id)];
        if (job.Evaluator is not null)
        {
            var points = await Query.ListEvaluations(FaultySilo.Tenant, id, after: 0, size: 1000);
            parts.Add(points.Where(point => point.Number <= job.Result.Evaluations));
        }

        long? page = job.Result.Solution is SimulationSolution ? 0 : null;
        while (page is not null)
        {
            var series = await Query.GetSeriesPage(FaultySilo.Tenant, id, kind: "", page.Value);
            parts.Add(series.Rows);
            page = series.Next;
        }

        return JsonSerializer.Serialize(parts, Json);
    }

    public Task Delete() =>
        Repeat(async () =>
        {
            await Job.Delete();
            return true;
        });

    private static async Task<T> Repeat<T>(Func<Task<T>> call)
    {
        while (true)
        {
            try
            {
                return await call();
            }
            catch (Exception exception) when (exception.IsTransient())
            {
                await Task.Yield();
            }
        }
    }

    private static async Task UnlessEnded(Func<Task<JobStatus>> change)
    {
        try
        {
            await Repeat(change);
        }
        catch (JobException exception) when (exception.Kind == JobErrorKind.WrongState)
        {
            // The job has ended since its status was read.
        }
    }

    private static WorkerAnswer Evaluate(PointLease lease) =>
        new(
            [.. SampleEvaluator.Outputs([.. lease.Variables.SelectMany(variable => variable.Numbers)]).Values],
            Error: null
        );

    /// <summary>The worker forgets a point whose answer was not taken, and the queue leases it again.</summary>
    private async Task Work(JobStatus job, CancellationToken ended)
    {
        var queue = silo.Grains.GetQueueGrain<IPointLeaseGrain>(job);
        while (!ended.IsCancellationRequested)
        {
            var leases = await Repeat(() => queue.Lease("worker", held: [], count: 8, CancellationToken.None));
            if (leases is not [])
            {
                await Repeat(() => queue.Complete(leases.ToDictionary(lease => lease.Ticket, Evaluate)));
            }
        }
    }
}
