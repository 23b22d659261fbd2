using Google.Protobuf.WellKnownTypes;
using SwarmOrleans.V1;

namespace SwarmOrleans.Client.Workers;

/// <summary>The calls of a worker: to a server, or to a silo in this process.</summary>
internal interface IWorkSource
{
    Task<LeasePointsResponse> Lease(LeasePointsRequest request, CancellationToken cancel);

    Task<HeartbeatResponse> Heartbeat(HeartbeatRequest request, CancellationToken cancel);

    Task<CompletePointsResponse> Complete(CompletePointsRequest request, CancellationToken cancel);
}

/// <summary>Finds the outputs of one point, or throws an <see cref="AttemptException"/>. It watches the time itself.</summary>
internal delegate Task<IReadOnlyDictionary<string, double>> Attempt(Struct variables, CancellationToken cancel);

/// <summary>One attempt at one point has failed. The message says how, and can follow a comma.</summary>
internal sealed class AttemptException(string message) : Exception(message);

/// <summary>A worker has stopped, because its evaluator seems to have broken. The job is unharmed.</summary>
internal sealed class BrokenEvaluatorException(string message) : InvalidOperationException(message);

/// <summary>A worker outlasts any outage, since the results that it holds may have taken hours.</summary>
internal sealed class ServerWork(Connection server) : IWorkSource
{
    public Task<LeasePointsResponse> Lease(LeasePointsRequest request, CancellationToken cancel) =>
        server.Insist((jobs, call) => jobs.LeasePointsAsync(request, call), cancel);

    public Task<HeartbeatResponse> Heartbeat(HeartbeatRequest request, CancellationToken cancel) =>
        server.Insist((jobs, call) => jobs.HeartbeatAsync(request, call), cancel);

    public Task<CompletePointsResponse> Complete(CompletePointsRequest request, CancellationToken cancel) =>
        server.Insist((jobs, call) => jobs.CompletePointsAsync(request, call), cancel);
}
