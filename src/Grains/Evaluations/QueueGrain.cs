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
    private readonly Attendance _attendance = new(clock);
    private bool _wasUnattended = true;
    private bool _isResting;

    private string Job => this.GetPrimaryKeyString().Split('/')[0];

    public async Task<Collected> Collect(Offer[] wanted, TimeSpan patience, CancellationToken cancel)
    {
        await Offer(wanted);
        if (_wasUnattended == _attendance.IsEmpty && !wanted.Any(_points.HasAnswer))
        {
            await _forSearch.Wait(patience, cancel);
        }

        return new Collected(_points.Collect(wanted), _wasUnattended = _attendance.IsEmpty);
    }

    public Task Rest()
    {
        _isResting = true;
        _forWorkers.Raise();
        return Task.CompletedTask;
    }

    public async Task<Lease[]> Lease(string worker, string[] held, int count, CancellationToken cancel)
    {
        Attend(worker);
        var (began, wasResting) = (clock.GetTimestamp(), _isResting);
        if (_points.FreeAllBut(worker, held))
        {
            _forWorkers.Raise();
        }

        while (!cancel.IsCancellationRequested)
        {
            _points.Renew(worker, held);
            var leases = _isResting ? [] : _points.Grant(worker, count, _attendance.IsAlone(worker));
            var left = LongestWaitForWork - clock.GetElapsedTime(began);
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
        Attend(worker);
        _points.Renew(worker, held);
        return Task.FromResult(Array.FindAll(held, ticket => !_points.IsWanted(ticket)));
    }

    public async Task<string[]> Complete(Dictionary<string, Answer> answers)
    {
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

        _forSearch.Raise();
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

    private void Attend(string worker)
    {
        if (_attendance.IsEmpty)
        {
            _forSearch.Raise();
        }

        _attendance.Note(worker);
    }
}
