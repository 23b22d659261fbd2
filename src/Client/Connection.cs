using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using Google.Rpc;
using Grpc.Core;
using Grpc.Net.Client;
using Polly;
using SwarmOrleans.V1;

namespace SwarmOrleans.Client;

/// <summary>A channel to a gateway that carries the key, and tries again while the server may come back.</summary>
internal sealed class Connection : IDisposable
{
    /// <summary>A server that has never answered is more likely a wrong address than an outage.</summary>
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Ping = TimeSpan.FromSeconds(10);
    private static readonly ResiliencePropertyKey<long> Began = new("began");

    private readonly GrpcChannel _channel;
    private readonly Jobs.JobsClient _jobs;
    private readonly Metadata _headers;
    private readonly ResiliencePipeline _retry;
    private bool _hasAnswered;

    public Connection(Uri server, string key)
    {
        _headers = new() { { "authorization", $"Bearer {key}" } };
        _channel = GrpcChannel.ForAddress(server, new()
        {
            MaxReceiveMessageSize = null,
            DisposeHttpClient = true,
            MaxReconnectBackoff = TimeSpan.FromSeconds(2),

            // Pings find out a gateway that has vanished without closing its connections.
            HttpHandler = new SocketsHttpHandler
            {
                ConnectTimeout = Ping,
                KeepAlivePingDelay = Ping,
                KeepAlivePingTimeout = Ping,
                EnableMultipleHttp2Connections = true,
            },
        });
        _jobs = new Jobs.JobsClient(_channel);
        _retry = new ResiliencePipelineBuilder().AddRetry(new()
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromSeconds(3),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = attempt => new(IsWorthRetrying(attempt.Outcome.Exception, attempt.Context.Properties.GetValue(Began, 0))),
        }).Build();
    }

    public Task<T> Call<T>(Func<Jobs.JobsClient, CallOptions, AsyncUnaryCall<T>> call, CancellationToken cancel) =>
        Retry(() => call(_jobs, new CallOptions(_headers, DateTime.UtcNow + Deadline, cancel)).ResponseAsync, cancel);

    /// <summary>As <see cref="Call"/>, for as long as it takes.</summary>
    public Task<T> Insist<T>(Func<Jobs.JobsClient, CallOptions, AsyncUnaryCall<T>> call, CancellationToken cancel) =>
        Insist(() => Call(call, cancel));

    /// <summary>The items of a list, whose pages are fetched as they are needed.</summary>
    public async IAsyncEnumerable<TItem> Pages<TPage, TItem>(
        Func<Jobs.JobsClient, string, CallOptions, AsyncUnaryCall<TPage>> fetch,
        Func<TPage, (IEnumerable<TItem> Items, string NextToken)> open,
        [EnumeratorCancellation] CancellationToken cancel)
    {
        var token = "";
        do
        {
            (var items, token) = open(await Call((jobs, call) => fetch(jobs, token, call), cancel).ConfigureAwait(false));
            foreach (var item in items)
            {
                yield return item;
            }
        }
        while (token != "");
    }

    /// <summary>Each new stream starts with the job as it is, which shows that the server is back however quiet the job may be.</summary>
    public async IAsyncEnumerable<Job> Watch(WatchJobRequest request, [EnumeratorCancellation] CancellationToken cancel)
    {
        for (var seen = 0L; ;)
        {
            using var stream = await (seen == 0 ? Connect() : Insist(Connect)).ConfigureAwait(false);
            do
            {
                var job = stream.ResponseStream.Current;
                if (job.Revision > seen)
                {
                    seen = job.Revision;
                    yield return job;
                }

                if (job.State.IsFinal())
                {
                    yield break;
                }
            }
            while (await GoesOn(stream, cancel).ConfigureAwait(false));
        }

        Task<AsyncServerStreamingCall<Job>> Connect() => Retry(() => Open(request, cancel), cancel);
    }

    public void Dispose() => _channel.Dispose();

    private static bool MayPass(RpcException fault) => fault.Status switch
    {
        { DebugException: { } broken } => broken.GetBaseException() is not (AuthenticationException or OperationCanceledException)
            || fault.StatusCode == StatusCode.Unavailable,
        { StatusCode: StatusCode.Unavailable or StatusCode.DeadlineExceeded } => true,
        _ => fault.GetRpcStatus()?.GetDetail<RetryInfo>() is not null,
    };

    private static async Task<T> Insist<T>(Func<Task<T>> round)
    {
        while (true)
        {
            try
            {
                return await round().ConfigureAwait(false);
            }
            catch (RpcException fault) when (MayPass(fault))
            {
                // The next round starts its patience anew.
            }
        }
    }

    private static async Task<bool> GoesOn(AsyncServerStreamingCall<Job> stream, CancellationToken cancel)
    {
        try
        {
            return await stream.ResponseStream.MoveNext(cancel).ConfigureAwait(false);
        }
        catch (RpcException fault) when (MayPass(fault) || cancel.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task<AsyncServerStreamingCall<Job>> Open(WatchJobRequest request, CancellationToken cancel)
    {
        var stream = _jobs.WatchJob(request, _headers, cancellationToken: cancel);
        try
        {
            await stream.ResponseStream.MoveNext(cancel).ConfigureAwait(false);
            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private bool IsWorthRetrying(Exception? fault, long began)
    {
        _hasAnswered |= fault is null || (fault as RpcException)?.GetRpcStatus() is not null;
        return fault is RpcException refusal && MayPass(refusal)
            && Stopwatch.GetElapsedTime(began) < (_hasAnswered ? Patience : FirstPatience);
    }

    private async Task<T> Retry<T>(Func<Task<T>> call, CancellationToken cancel)
    {
        var context = ResilienceContextPool.Shared.Get(cancel);
        context.Properties.Set(Began, Stopwatch.GetTimestamp());
        try
        {
            return await _retry.ExecuteAsync(_ => new ValueTask<T>(call()), context).ConfigureAwait(false);
        }
        catch (RpcException) when (cancel.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancel);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }
}

internal static class States
{
    public static bool IsFinal(this Job.Types.State state) =>
        state is Job.Types.State.Succeeded or Job.Types.State.Failed or Job.Types.State.Cancelled;
}
