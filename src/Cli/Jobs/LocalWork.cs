using SwarmOrleans.Client.Workers;
using SwarmOrleans.Gateway;
using SwarmOrleans.V1;

namespace SwarmOrleans.Cli.Jobs;

/// <summary>Lets a worker call an embedded silo as it would a server.</summary>
internal sealed class LocalWork(WorkDesk desk) : IWorkSource
{
    public Task<LeasePointsResponse> Lease(LeasePointsRequest request, CancellationToken cancel) => desk.Lease(request, cancel);

    public Task<HeartbeatResponse> Heartbeat(HeartbeatRequest request, CancellationToken cancel) => desk.Heartbeat(request);

    public Task<CompletePointsResponse> Complete(CompletePointsRequest request, CancellationToken cancel) => desk.Complete(request);
}
