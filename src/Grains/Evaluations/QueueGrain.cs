using Orleans.Concurrency;
using Orleans.Placement;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// Stands between a search and its workers. Only answers are stored. After a restart the search offers its points again, and the
/// workers say which they hold.
/// </summary>
[GrainType("queue"), Reentrant, PreferLocalPlacement]
internal sealed class QueueGrain(IAnswerLog log, TimeProvider clock) : Grain, IQueueGrain, IDisposable
{
    private static readonly TimeSpan LongestWaitForWork = TimeSpan.FromSeconds(3);

    private readonly OpenPoints _points = new(clock);
    private readonly Signal _forWorkers = new();
    private readonly Signal _forSearch = new();
    private readonly SemaphoreSlim _turnToOffer = new(1);
    private long? _attendedAt;
    private bool _hasNews;
    private bool _isResting;

    private string Job => this.GetPrimaryKeyString().Split('/')[0];

    private bool IsUnattended => _attendedAt is not { } time || clock.GetElapsedTime(time) > ILeaseGrain.Term;

    public async Task<Harvest> Collect(Offer[] wanted, TimeSpan patience, CancellationToken cancel)
    {
        await Offer(wanted);
        if (!_hasNews && !wanted.Any(_points.HasAnswer))
        {
            await _forSearch.Wait(patience, cancel);
        }

        _hasNews = false;
        return _points.Collect(wanted, IsUnattended);
    }

    public Task Rest()
    {
        _isResting = true;
        _forWorkers.Raise();
        return Task.CompletedTask;
    }

    public async Task<Lease[]> Lease(string worker, string[] held, int count, CancellationToken cancel)
    {
        var (began, wasResting) = (Attend(), _isResting);
        if (_points.FreeAllBut(worker, held))
        {
            _forWorkers.Raise();
        }

        while (!cancel.IsCancellationRequested)
        {
            _points.Renew(worker, held);
            var (leases, left) = (_isResting ? [] : _points.Grant(worker, count), LongestWaitForWork - clock.GetElapsedTime(began));
            if (leases.Length > 0 || count == 0 || left <= TimeSpan.Zero || (_isResting && !wasResting))
            {
                return leases;
            }

            await _forWorkers.Wait(left, cancel);
        }

        return [];
    }

    public Task<string[]> Renew(string worker, string[] held)
    {
        Attend();
        _points.Renew(worker, held);
        return Task.FromResult(Array.FindAll(held, ticket => !_points.IsWanted(ticket)));
    }

    public async Task<string[]> Complete(Dictionary<string, Answer> answers)
    {
        Attend();
        string[] early = [.. answers.Keys.Where(_points.IsEarly)];
        LoggedAnswer[] final = [.. answers.Select(sent => _points.Hear(sent.Key, sent.Value)).OfType<LoggedAnswer>()];
        if (final.Length < answers.Count)
        {
            _forWorkers.Raise();
        }

        foreach (var (key, stored) in await log.Add(Job, final))
        {
            _points.Settle(key, stored);
        }

        TellSearch();
        return early;
    }

    public void Dispose() => _turnToOffer.Dispose();

    /// <summary>Offers take turns, or a point that is answered while it is looked up could be opened again.</summary>
    private async Task Offer(Offer[] wanted)
    {
        await _turnToOffer.WaitAsync();
        try
        {
            var fresh = Array.FindAll(wanted, offer => !_points.Has(offer));
            var stored = await log.Find(Job, [.. fresh.Select(offer => offer.Key)]);
            Array.ForEach(fresh, offer => _points.Add(offer, stored.GetValueOrDefault(offer.Key)));
            if (fresh.Length > 0 || _isResting)
            {
                _isResting = false;
                _forWorkers.Raise();
            }
        }
        finally
        {
            _turnToOffer.Release();
        }
    }

    private long Attend()
    {
        if (IsUnattended)
        {
            TellSearch();
        }

        return (_attendedAt = clock.GetTimestamp()).Value;
    }

    private void TellSearch()
    {
        _hasNews = true;
        _forSearch.Raise();
    }
}
