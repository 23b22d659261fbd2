using System.Text;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using Status = Google.Rpc.Status;

namespace SwarmOrleans.Gateway;

/// <summary>Turns every fault into a structured error. What concerns the service's own insides goes to the log alone.</summary>
internal sealed partial class Refusals(ILogger<Refusals> logger) : Interceptor
{
    private static readonly (Fault Fault, StatusCode Code, int Http, string Reason)[] Kinds =
    [
        (Fault.Invalid, StatusCode.InvalidArgument, 400, "INVALID_INPUT"),
        (Fault.NotFound, StatusCode.NotFound, 404, "JOB_NOT_FOUND"),
        (Fault.Taken, StatusCode.AlreadyExists, 409, "REQUEST_ID_REUSED"),
        (Fault.WrongState, StatusCode.FailedPrecondition, 400, "WRONG_STATE"),
        (Fault.Unauthenticated, StatusCode.Unauthenticated, 401, "KEY_INVALID"),
        (Fault.Quota, StatusCode.ResourceExhausted, 429, "QUOTA_EXCEEDED"),
        (Fault.Unavailable, StatusCode.Unavailable, 503, "UNAVAILABLE"),
        (Fault.Damaged, StatusCode.DataLoss, 500, "STORE_DAMAGED"),
    ];

    /// <summary>The fault that a client's error stands for.</summary>
    public static Fault FaultOf(StatusCode code) =>
        Kinds.Where(kind => kind.Code == code).Select(kind => kind.Fault).FirstOrDefault(Fault.Unavailable);

    public static int HttpStatusOf(Status status) =>
        Kinds.Where(kind => (int)kind.Code == status.Code).Select(kind => kind.Http).FirstOrDefault(500);

    public Status StatusOf(Exception fault)
    {
        if (fault.IsPassing())
        {
            Passing(fault is OperationCanceledException ? LogLevel.Debug : LogLevel.Warning, fault.Message);
            fault = new JobException(Fault.Unavailable, "the service cannot answer just now; nothing is lost, so try again");
        }

        if (fault is not JobException refusal)
        {
            Unforeseen(fault);
            return new Status { Code = (int)StatusCode.Internal, Message = "the service is at fault; its log has the cause" };
        }

        var (_, code, _, reason) = Kinds.Single(kind => kind.Fault == refusal.Fault);
        var quota = refusal.Facts.GetValueOrDefault("quota");
        IMessage?[] details =
        [
            new ErrorInfo { Domain = "swarmorleans", Reason = reason, Metadata = { refusal.Facts } },
            quota is null ? null : new QuotaFailure { Violations = { new QuotaFailure.Types.Violation { Subject = quota } } },
            quota == Throttle.Quota || code == StatusCode.Unavailable ? new RetryInfo { RetryDelay = new() { Seconds = 1 } } : null,
        ];
        return new() { Code = (int)code, Message = Shortened(refusal.Message), Details = { details.OfType<IMessage>().Select(Any.Pack) } };
    }

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception fault) when (fault is not RpcException)
        {
            throw StatusOf(fault).ToRpcException();
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception fault) when (fault is not RpcException && !context.CancellationToken.IsCancellationRequested)
        {
            throw StatusOf(fault).ToRpcException();
        }
    }

    /// <summary>An error travels in headers, of which many clients take 8 KB at most.</summary>
    private static string Shortened(string message) =>
        message.Length <= (Ascii.IsValid(message) ? 1500 : 400) ? message : string.Concat(message.EnumerateRunes().Take(400)) + "...";

    [LoggerMessage("A request was put off: {Cause}")]
    private partial void Passing(LogLevel level, string cause);

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void Unforeseen(Exception fault);
}
