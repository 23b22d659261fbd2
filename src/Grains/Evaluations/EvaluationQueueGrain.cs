using Orleans.Concurrency;
using Orleans.Placement;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// The queue between a job's search and its external workers. It stores only the answers. After a restart, the search
/// requests its points again and the workers report which leases they hold.
/// </summary>
[GrainType("queue"), Reentrant, PreferLocalPlacement]
internal sealed class EvaluationQueueGrain(IWorkerAnswerStore answerStore, TimeProvider clock)
    : Grain,
        IEvaluationQueueGrain,
        IDisposable
{
    private static readonly TimeSpan MaxWaitForPoints = TimeSpan.FromSeconds(3);

    private readonly PointLeaseTable _points = new(clock);
    private readonly AsyncSignal _workerSignal = new(clock);
    private readonly AsyncSignal _searchSignal = new(clock);
    private readonly SemaphoreSlim _addLock = new(1);
    private readonly WorkerPresence _presence = new(clock);
    private bool _hadNoWorkers = true;
    private bool _isSuspended;

    private string JobId => this.GetPrimaryKeyString().Split('/')[0];

    public async Task<CollectedAnswers> Collect(
        RemoteEvaluationRequest[] requests,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        var unknownKeys = await AddRequests(requests);
        if (unknownKeys.Count == 0 && _hadNoWorkers == _presence.HasNoWorkers && !requests.Any(_points.HasAnswer))
        {
            await _searchSignal.Wait(timeout, cancellationToken);
        }

        _hadNoWorkers = _presence.HasNoWorkers;
        return new CollectedAnswers(_points.Collect(requests), _hadNoWorkers, unknownKeys);
    }

    public Task SuspendLeasing()
    {
        _isSuspended = true;
        _workerSignal.Raise();
        return Task.CompletedTask;
    }

    public async Task<PointLease[]> Lease(string worker, string[] held, int count, CancellationToken cancellationToken)
    {
        RecordWorkerCall(worker);
        var start = clock.GetTimestamp();
        var wasSuspended = _isSuspended;
        if (_points.FreeAllBut(worker, held))
        {
            _workerSignal.Raise();
        }

        while (!cancellationToken.IsCancellationRequested)
        {
            _points.Renew(worker, held);
            var leases = _isSuspended ? [] : _points.Grant(worker, count, _presence.IsOnlyWorker(worker));
            var timeLeft = MaxWaitForPoints - clock.GetElapsedTime(start);
            if (leases.Length > 0 || count == 0 || timeLeft <= TimeSpan.Zero || (_isSuspended && !wasSuspended))
            {
                return leases;
            }

            await _workerSignal.Wait(timeLeft, cancellationToken);
        }

        return [];
    }

    public Task<string[]> Renew(string worker, string[] held)
    {
        RecordWorkerCall(worker);
        _points.Renew(worker, held);
        return Task.FromResult(Array.FindAll(held, ticket => !_points.IsWanted(ticket)));
    }

    public async Task<string[]> Complete(Dictionary<string, WorkerAnswer> answers)
    {
        string[] early = [.. answers.Keys.Where(_points.IsEarly)];
        var accepted = answers.Select(sent => _points.AcceptAnswer(sent.Key, sent.Value));
        StoredAnswer[] final = [.. accepted.OfType<StoredAnswer>()];
        if (final.Length < answers.Count)
        {
            // A point that failed may be free for another attempt.
            _workerSignal.Raise();
        }

        foreach (var (key, stored) in await answerStore.Add(JobId, final))
        {
            _points.SetStoredAnswer(key, stored);
        }

        _searchSignal.Raise();
        return early;
    }

    public void Dispose() => _addLock.Dispose();

    /// <summary>
    /// Adds the requests that are new. Calls run one at a time; otherwise a point that is answered during the look-up
    /// could be opened again.
    /// </summary>
    /// <returns>The keys of the new requests that must be sent again, with their points.</returns>
    private async Task<HashSet<UInt128>> AddRequests(RemoteEvaluationRequest[] requests)
    {
        await _addLock.WaitAsync();
        try
        {
            // Points are added in order. A worker's ticket for one that had been skipped would be taken as unwanted.
            var unknown = requests.Where(request => !_points.Contains(request));
            RemoteEvaluationRequest[] newRequests = [.. unknown.TakeWhile(request => request.Variables is not null)];
            var stored = await answerStore.Find(JobId, [.. newRequests.Select(request => request.Key)]);
            Array.ForEach(newRequests, request => _points.Add(request, stored.GetValueOrDefault(request.Key)));
            if (newRequests.Length > 0 || _isSuspended)
            {
                _isSuspended = false;
                _workerSignal.Raise();
            }

            return [.. requests.Where(request => !_points.Contains(request)).Select(request => request.Key)];
        }
        finally
        {
            _addLock.Release();
        }
    }

    private void RecordWorkerCall(string worker)
    {
        if (_presence.HasNoWorkers)
        {
            _searchSignal.Raise();
        }

        _presence.RecordCall(worker);
    }
}
