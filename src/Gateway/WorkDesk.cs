using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.V1;

namespace SwarmOrleans.Gateway;

/// <summary>Serves the workers of one tenant, whether they call through the API or run beside an embedded silo.</summary>
internal sealed class WorkDesk(IGrainFactory grains, string tenant)
{
    public async Task<LeasePointsResponse> Lease(LeasePointsRequest request, CancellationToken cancel)
    {
        var job = await Job(request.Name);
        var (worker, count) = (Requests.Worker(request.Worker), Requests.Points(request.Count, "count"));
        if (job.HasEnded)
        {
            return new() { State = job.State.ToMessage() };
        }

        var leases = await grains.Queue<ILeaseGrain>(job).Lease(worker, Requests.Held(request.Held), count, cancel);
        return new() { Leases = { leases.Select(lease => lease.ToMessage()) }, State = job.State.ToMessage() };
    }

    public async Task<HeartbeatResponse> Heartbeat(HeartbeatRequest request)
    {
        var job = await Job(request.Name);
        var (worker, held) = (Requests.Worker(request.Worker), Requests.Held(request.Held));
        return new()
        {
            Unwanted = { job.HasEnded ? held : await grains.Queue<ILeaseGrain>(job).Renew(worker, held) },
            State = job.State.ToMessage(),
        };
    }

    public async Task<CompletePointsResponse> Complete(CompletePointsRequest request)
    {
        var job = await Job(request.Name);
        var answers = Requests.Answers(request.Results, job.Evaluator!.Outputs);

        // A job that has succeeded may yet be given more budget.
        var early = job.State is JobState.Failed or JobState.Cancelled ? [] : await grains.Queue<ILeaseGrain>(job).Complete(answers);
        return new() { Deferred = { job.HasEnded ? [] : early } };
    }

    private async Task<JobStatus> Job(string name)
    {
        var job = await grains.Catalog().Status(tenant, Requests.Id(name));
        return job.Evaluator is null
            ? throw new JobException(Fault.WrongState, $"job {job.Id} has no evaluator, so it takes no workers")
            : job;
    }
}
