using Grpc.Core;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Messages;

namespace SwarmOrleans.Gateway.Services;

/// <summary>Implements the gRPC service of cluster.proto, which is for the operator.</summary>
[OperatorRequest]
internal sealed class ClusterGrpcService(IGrainFactory grains) : V1.Cluster.ClusterBase
{
    public override async Task<V1.ClusterStatus> GetClusterStatus(
        V1.GetClusterStatusRequest request,
        ServerCallContext context
    ) => (await grains.GetOperatorQueryGrain().GetClusterStatus()).ToMessage();
}
