using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using SwarmOrleans.Client.Transport;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.V1;

namespace SwarmOrleans.Client;

/// <summary>
/// A client for one tenant's jobs on a SwarmOrleans server. Calls are retried through restarts, failovers and rate
/// limiting; any other error is thrown as an <see cref="RpcException"/>. A job is identified by its
/// <see cref="Job.Name"/> or by its bare id. The client is thread-safe.
/// </summary>
public sealed class SwarmClient : IDisposable
{
    private const int JobsPerPage = 200;

    private readonly RetryingConnection _server;
    private readonly TimeProvider _clock;

    /// <param name="server">The gRPC port, such as <c>http://localhost:7070</c>.</param>
    /// <param name="key">The tenant's API key.</param>
    public SwarmClient(Uri server, string key)
        : this(server, key, TimeProvider.System) { }

    /// <param name="clock">Times the retries, heartbeats and evaluation timeouts.</param>
    internal SwarmClient(Uri server, string key, TimeProvider clock)
    {
        _server = new RetryingConnection(server, key, clock);
        _clock = clock;
    }

    internal IWorkSource WorkSource => new ServerWorkSource(_server);

    /// <summary>Works only if the client was given the operator's key.</summary>
    internal Task<ClusterStatus> GetClusterStatusAsync(CancellationToken cancel = default) =>
        _server.GetClusterStatus(cancel);

    /// <summary>Queues a job. Only one job is created, even if the request has to be sent again.</summary>
    /// <param name="seed">Replaces the seed in the problem file.</param>
    /// <param name="requestId">
    /// A call with the same id returns the same job, even in a later run of the calling program.
    /// </param>
    public Task<Job> CreateAsync(
        Problem problem,
        long? seed = null,
        string? requestId = null,
        CancellationToken cancel = default
    )
    {
        var request = new CreateJobRequest { Problem = problem, RequestId = requestId ?? $"{Guid.NewGuid()}" };
        if (seed is not null)
        {
            request.Seed = seed.Value;
        }

        return _server.Call((jobs, call) => jobs.CreateJobAsync(request, call), cancel);
    }

    /// <summary>Checks a problem, and stores nothing.</summary>
    public Task<ValidateProblemResponse> ValidateAsync(Problem problem, CancellationToken cancel = default) =>
        _server.Call((jobs, call) => jobs.ValidateProblemAsync(new() { Problem = problem }, call), cancel);

    /// <summary>Gets the job as it was last committed.</summary>
    public Task<Job> GetAsync(string job, CancellationToken cancel = default) =>
        _server.Call((jobs, call) => jobs.GetJobAsync(new() { Name = ToResourceName(job) }, call), cancel);

    /// <summary>Lists all jobs, or those in one state, oldest first. Pages are fetched as they are needed.</summary>
    public IAsyncEnumerable<Job> ListAsync(
        Job.Types.State state = default,
        JobView view = default,
        CancellationToken cancel = default
    ) =>
        _server.ListPages(
            (jobs, token, call) =>
                jobs.ListJobsAsync(
                    new()
                    {
                        State = state,
                        View = view,
                        PageSize = JobsPerPage,
                        PageToken = token,
                    },
                    call
                ),
            page => (page.Jobs, page.NextPageToken),
            cancel
        );

    /// <summary>Yields the job each time it changes, until it ends. The stream reconnects by itself.</summary>
    public IAsyncEnumerable<Job> WatchAsync(string job, JobView view = default, CancellationToken cancel = default) =>
        _server.Watch(new WatchJobRequest { Name = ToResourceName(job), View = view }, cancel);

    /// <summary>Waits until the job has succeeded, failed or been cancelled, and returns it.</summary>
    public async Task<Job> WaitAsync(string job, CancellationToken cancel = default)
    {
        await WatchAsync(job, JobView.Basic, cancel).LastAsync(cancel).ConfigureAwait(false);
        return await GetAsync(job, cancel).ConfigureAwait(false);
    }

    /// <summary>Gets the convergence history, oldest row first.</summary>
    public async Task<IReadOnlyList<HistoryRow>> HistoryAsync(string job, CancellationToken cancel = default) =>
        await _server
            .ListPages(
                (jobs, token, call) =>
                    jobs.ListHistoryAsync(new() { Parent = ToResourceName(job), PageToken = token }, call),
                page => (page.Rows, page.NextPageToken),
                cancel
            )
            .ToListAsync(cancel)
            .ConfigureAwait(false);

    /// <summary>Lists the points that workers have evaluated, in the order of the search.</summary>
    public IAsyncEnumerable<Evaluation> EvaluationsAsync(string job, CancellationToken cancel = default) =>
        _server.ListPages(
            (jobs, token, call) =>
                jobs.ListEvaluationsAsync(new() { Parent = ToResourceName(job), PageToken = token }, call),
            page => (page.Evaluations, page.NextPageToken),
            cancel
        );

    /// <summary>Lists the steps of a simulation, oldest first, as tables of several rows each.</summary>
    /// <param name="kind">The kind of agent. By default, the rows hold the objective and the metrics.</param>
    public IAsyncEnumerable<Table> SeriesAsync(string job, string kind = "", CancellationToken cancel = default) =>
        _server.ListPages(
            (jobs, token, call) =>
                jobs.ListSeriesAsync(
                    new()
                    {
                        Parent = ToResourceName(job),
                        Kind = kind,
                        PageToken = token,
                    },
                    call
                ),
            page => (page.Rows is null ? [] : new[] { page.Rows }, page.NextPageToken),
            cancel
        );

    /// <summary>Gets a report on the job's current state, as a self-contained HTML page with charts.</summary>
    public async Task<string> ReportAsync(string job, CancellationToken cancel = default)
    {
        var request = new GetReportRequest { Parent = ToResourceName(job) };
        var report = await _server
            .Call((jobs, call) => jobs.GetReportAsync(request, call), cancel)
            .ConfigureAwait(false);
        return report.Html;
    }

    /// <summary>
    /// Serves a function as the evaluator of a job that has one output, and returns the job once it has ended.
    /// </summary>
    /// <param name="function">
    /// An exception counts as a failed attempt. NaN is an answer: the point has no value.
    /// </param>
    /// <param name="workers">How many points to evaluate at once, from 1 to 1,024.</param>
    /// <exception cref="InvalidOperationException">
    /// The job has no evaluator, or the function has begun to fail on every point.
    /// </exception>
    public Task<Job> WorkAsync(
        string job,
        Func<Candidate, double> function,
        int workers = 1,
        CancellationToken cancel = default
    ) => WorkAsync(job, evaluator => UserFunctionAdapter.Wrap(function, evaluator, _clock), workers, cancel);

    /// <summary>
    /// Serves a function that returns each output by name as the evaluator of a job, and returns the job once it has
    /// ended. The function's token is cancelled on a timeout or when the job is cancelled.
    /// </summary>
    public Task<Job> WorkAsync(
        string job,
        Func<Candidate, CancellationToken, Task<IReadOnlyDictionary<string, double>>> function,
        int workers = 1,
        CancellationToken cancel = default
    ) => WorkAsync(job, evaluator => UserFunctionAdapter.Wrap(function, evaluator, _clock), workers, cancel);

    /// <summary>Commits the job's work and pauses it.</summary>
    public Task<Job> PauseAsync(string job, CancellationToken cancel = default) =>
        _server.Call((jobs, call) => jobs.PauseJobAsync(new() { Name = ToResourceName(job) }, call), cancel);

    /// <summary>Queues a paused job.</summary>
    public Task<Job> ResumeAsync(string job, CancellationToken cancel = default) =>
        _server.Call((jobs, call) => jobs.ResumeJobAsync(new() { Name = ToResourceName(job) }, call), cancel);

    /// <summary>Ends a job for good. It keeps its best point.</summary>
    public Task<Job> CancelAsync(string job, CancellationToken cancel = default) =>
        _server.Call((jobs, call) => jobs.CancelJobAsync(new() { Name = ToResourceName(job) }, call), cancel);

    /// <summary>Queues a job that has spent its budget, with these new totals.</summary>
    public Task<Job> ExtendAsync(string job, Budget budget, CancellationToken cancel = default) =>
        _server.Call(
            (jobs, call) => jobs.ExtendJobAsync(new() { Name = ToResourceName(job), Budget = budget }, call),
            cancel
        );

    /// <summary>Removes a job that is not running.</summary>
    public async Task DeleteAsync(string job, CancellationToken cancel = default)
    {
        var request = new DeleteJobRequest { Name = ToResourceName(job) };
        var attempts = 0;
        AsyncUnaryCall<Empty> Delete(Jobs.JobsClient jobs, CallOptions call)
        {
            attempts++;
            return jobs.DeleteJobAsync(request, call);
        }

        try
        {
            await _server.Call(Delete, cancel).ConfigureAwait(false);
        }
        catch (RpcException exception) when (exception.StatusCode == StatusCode.NotFound && attempts > 1)
        {
            // An earlier attempt deleted the job, but its reply was lost.
        }
    }

    /// <inheritdoc/>
    public void Dispose() => _server.Dispose();

    private static string ToResourceName(string job) =>
        job.StartsWith("jobs/", StringComparison.Ordinal) ? job : $"jobs/{job}";

    private async Task<Job> WorkAsync(
        string name,
        Func<Evaluator, PointEvaluator> createEvaluator,
        int workers,
        CancellationToken cancel
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(workers, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(workers, EvaluationWorker.MaxSlots);
        var job = await GetAsync(name, cancel).ConfigureAwait(false);
        var evaluator = job.Evaluator
            ?? throw new InvalidOperationException($"{job.Name} has no evaluator; add one to its problem file");
        var worker = new EvaluationWorker(WorkSource, job, createEvaluator(evaluator), workers, _clock);
        await worker.Run(cancel).ConfigureAwait(false);
        return await GetAsync(name, cancel).ConfigureAwait(false);
    }
}
