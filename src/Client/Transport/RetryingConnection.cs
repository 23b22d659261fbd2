using System.Runtime.CompilerServices;
using System.Security.Authentication;
using Google.Rpc;
using Grpc.Core;
using Grpc.Net.Client;
using Polly;
using Polly.Retry;
using SwarmOrleans.V1;

namespace SwarmOrleans.Client.Transport;

/// <summary>
/// A gRPC channel to a gateway. It sends the API key with each call, and retries calls that fail transiently.
/// </summary>
internal sealed class RetryingConnection : IDisposable
{
    /// <summary>A server that has never answered is more likely a wrong address than an outage.</summary>
    private static readonly TimeSpan FirstContactTimeout = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan OutageTimeout = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan CallDeadline = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(10);

    /// <summary>
    /// A gateway sends a watch something every 15 s. A proxy may answer pings although the gateway behind it has gone.
    /// </summary>
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(60);
    private static readonly ResiliencePropertyKey<long> StartTimestamp = new(nameof(StartTimestamp));

    private readonly GrpcChannel _channel;
    private readonly Jobs.JobsClient _jobs;
    private readonly Metadata _headers;
    private readonly ResiliencePipeline _retry;
    private readonly TimeProvider _clock;
    private bool _hasAnswered;

    public RetryingConnection(Uri server, string key, TimeProvider clock)
    {
        _clock = clock;
        _headers = new() { { "authorization", $"Bearer {key}" } };
        _channel = CreateChannel(server);
        _jobs = new Jobs.JobsClient(_channel);
        var retryOptions = new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromSeconds(3),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = attempt => new(ShouldRetry(attempt.Outcome.Exception, attempt.Context)),
        };
        _retry = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(retryOptions)
            .Build();
    }

    /// <summary>
    /// Makes a call, and retries it until it succeeds or the server has been unavailable for too long.
    /// </summary>
    public Task<T> Call<T>(
        Func<Jobs.JobsClient, CallOptions, AsyncUnaryCall<T>> call,
        CancellationToken cancellationToken
    ) => Call(_jobs, call, cancellationToken);

    public Task<ClusterStatus> GetClusterStatus(CancellationToken cancellationToken) =>
        Call(
            new Cluster.ClusterClient(_channel),
            (cluster, call) => cluster.GetClusterStatusAsync(new(), call),
            cancellationToken
        );

    /// <summary>Makes a call, and retries it through an outage of any length.</summary>
    public Task<T> RetryForever<T>(
        Func<Jobs.JobsClient, CallOptions, AsyncUnaryCall<T>> call,
        CancellationToken cancellationToken
    ) => RetryForever(() => Call(call, cancellationToken));

    /// <summary>Yields the items of a paged list, and fetches each page when it is needed.</summary>
    public async IAsyncEnumerable<TItem> ListPages<TPage, TItem>(
        Func<Jobs.JobsClient, string, CallOptions, AsyncUnaryCall<TPage>> fetch,
        Func<TPage, (IEnumerable<TItem> Items, string NextToken)> unpack,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var token = "";
        do
        {
            var page = await Call((jobs, call) => fetch(jobs, token, call), cancellationToken).ConfigureAwait(false);
            var (items, nextToken) = unpack(page);
            token = nextToken;
            foreach (var item in items)
            {
                yield return item;
            }
        } while (token != "");
    }

    /// <summary>
    /// Yields each new revision of a job until it ends, and reconnects when the stream breaks. Each new stream starts
    /// with the job's current state, which shows that the server is back even if the job does not change.
    /// </summary>
    public async IAsyncEnumerable<Job> Watch(
        WatchJobRequest request,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var lastRevision = 0L;
        while (true)
        {
            var connecting = lastRevision == 0 ? Connect() : RetryForever(Connect);
            using var stream = await connecting.ConfigureAwait(false);
            do
            {
                var job = stream.ResponseStream.Current;
                // A fail-over to a standby that was behind can take the revision back.
                if (job.Revision != lastRevision || job.State.IsFinal())
                {
                    lastRevision = job.Revision;
                    yield return job;
                }

                if (job.State.IsFinal())
                {
                    yield break;
                }
            } while (await TryMoveNext(stream, cancellationToken).ConfigureAwait(false));
        }

        Task<AsyncServerStreamingCall<Job>> Connect() =>
            Retry(() => OpenStream(request, cancellationToken), cancellationToken);
    }

    public void Dispose() => _channel.Dispose();

    private static GrpcChannel CreateChannel(Uri server)
    {
        // Pings detect a gateway that has vanished without closing its connections.
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = PingInterval,
            KeepAlivePingDelay = PingInterval,
            KeepAlivePingTimeout = PingInterval,
            EnableMultipleHttp2Connections = true,
        };
        var options = new GrpcChannelOptions
        {
            MaxReceiveMessageSize = null,
            DisposeHttpClient = true,
            MaxReconnectBackoff = TimeSpan.FromSeconds(2),
        };

        // .NET tunnels only TLS through a proxy. It would send plain requests there as HTTP/1.1, which gRPC cannot use.
        handler.UseProxy = server.Scheme == Uri.UriSchemeHttps && !HttpClient.DefaultProxy.IsBypassed(server);
        if (handler.UseProxy)
        {
            // Given the handler itself, gRPC would open the connections on its own, and fail on the proxy's.
            options.HttpClient = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        }
        else
        {
            options.HttpHandler = handler;
        }
        return GrpcChannel.ForAddress(server, options);
    }

    private static bool IsTransient(RpcException exception)
    {
        if (exception.StatusCode == StatusCode.Unavailable)
        {
            return true;
        }

        if (exception.Status.DebugException is { } transportError)
        {
            return transportError.GetBaseException() is not (AuthenticationException or OperationCanceledException);
        }

        return exception.StatusCode == StatusCode.DeadlineExceeded
            || exception.GetRpcStatus()?.GetDetail<RetryInfo>() is not null;
    }

    private static async Task<T> RetryForever<T>(Func<Task<T>> attempt)
    {
        while (true)
        {
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (RpcException exception) when (IsTransient(exception))
            {
                // The attempt has used up its outage timeout. The next one starts with a new timeout.
            }
        }
    }

    private Task<T> Call<TClient, T>(
        TClient client,
        Func<TClient, CallOptions, AsyncUnaryCall<T>> call,
        CancellationToken cancellationToken
    )
    {
        return Retry(CallOnce, cancellationToken);

        Task<T> CallOnce()
        {
            // gRPC compares a deadline with the system clock, whichever clock times the retries.
            var deadline = TimeProvider.System.GetUtcNow().UtcDateTime + CallDeadline;
            return call(client, new CallOptions(_headers, deadline, cancellationToken)).ResponseAsync;
        }
    }

    private async Task<bool> TryMoveNext(AsyncServerStreamingCall<Job> stream, CancellationToken cancellationToken)
    {
        using var silence = new CancellationTokenSource(MaxSilence, _clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(silence.Token, cancellationToken);
        try
        {
            return await stream.ResponseStream.MoveNext(either.Token).ConfigureAwait(false);
        }
        catch (RpcException exception) when (IsTransient(exception) || either.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task<AsyncServerStreamingCall<Job>> OpenStream(
        WatchJobRequest request,
        CancellationToken cancellationToken
    )
    {
        var stream = _jobs.WatchJob(request, _headers, cancellationToken: cancellationToken);
        try
        {
            await stream.ResponseStream.MoveNext(cancellationToken).ConfigureAwait(false);
            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private bool ShouldRetry(Exception? exception, ResilienceContext context)
    {
        var error = exception as RpcException;
        _hasAnswered |= exception is null || error?.GetRpcStatus() is not null;
        if (error is null || !IsTransient(error))
        {
            return false;
        }

        var elapsed = _clock.GetElapsedTime(context.Properties.GetValue(StartTimestamp, 0));
        return elapsed < (_hasAnswered ? OutageTimeout : FirstContactTimeout);
    }

    private async Task<T> Retry<T>(Func<Task<T>> call, CancellationToken cancellationToken)
    {
        var context = ResilienceContextPool.Shared.Get(cancellationToken);
        context.Properties.Set(StartTimestamp, _clock.GetTimestamp());
        try
        {
            return await _retry.ExecuteAsync(_ => new ValueTask<T>(call()), context).ConfigureAwait(false);
        }
        catch (RpcException) when (cancellationToken.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellationToken);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }
}
