using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>The points that a search waits for: who holds each, how often it has failed, and its answer until that is collected.</summary>
internal sealed class OpenPoints(TimeProvider clock)
{
    /// <summary>Keeps a reply within the 4 MB that a gRPC client takes by default, unless one point alone is larger.</summary>
    private const int ValuesPerReply = 100_000;

    private readonly Dictionary<UInt128, Entry> _byKey = [];
    private readonly Dictionary<long, Entry> _byNumber = [];
    private long _newest = -1;

    public bool Has(Offer offer) => _byKey.ContainsKey(offer.Key);

    public bool HasAnswer(Offer offer) => _byKey.GetValueOrDefault(offer.Key)?.Answer is not null;

    /// <param name="stored">Its answer, if it has had one before.</param>
    public void Add(Offer offer, Answer? stored)
    {
        _newest = Math.Max(_newest, offer.Number);
        if (!Has(offer))
        {
            _byKey[offer.Key] = _byNumber[offer.Number] = new Entry(offer) { Answer = stored };
        }
    }

    /// <summary>Whether the search, going over its last steps again after a restart, has yet to come to this point.</summary>
    public bool IsEarly(string ticket) => Ticket.Parse(ticket)?.Number > _newest;

    public bool IsWanted(string ticket) => IsEarly(ticket) || Find(ticket) is not null;

    /// <summary>Also takes the worker's word for leases that a restart has forgotten.</summary>
    public void Renew(string worker, string[] held)
    {
        foreach (var (entry, attempt) in held.Select(Find).OfType<(Entry, int)>())
        {
            if (attempt > entry.Failures && (entry.Worker == worker || IsFree(entry)))
            {
                Hold(entry, worker);
            }
        }
    }

    /// <summary>Frees the points that the worker has given up, or whose leases never reached it.</summary>
    public bool FreeAllBut(string worker, string[] held)
    {
        var kept = held.Select(ticket => Find(ticket)?.Entry).ToHashSet();
        var freed = _byKey.Values.Where(entry => entry.Worker == worker && entry.Answer is null && !kept.Contains(entry)).ToList();
        freed.ForEach(entry => entry.Worker = null);
        return freed.Count > 0;
    }

    /// <summary>
    /// Oldest first. So that a broken program does not use up a point's attempts, the next goes to another worker if there is
    /// one, and waits for all first attempts. The job's first points do not wait, since they are to show whether it is broken.
    /// </summary>
    public Lease[] Grant(string worker, int count, bool isAlone)
    {
        var free = _byKey.Values
            .Where(entry => IsFree(entry) && (isAlone || entry.FailedBy != worker))
            .OrderBy(entry => (entry.Offer.Number < Backlog.PointsOnProbation ? 0 : entry.Failures, entry.Offer.Number));
        List<Lease> leases = [];
        var values = 0;
        foreach (var entry in free.Take(count))
        {
            Hold(entry, worker);
            var (offer, attempt) = (entry.Offer, entry.Failures + 1);
            leases.Add(new Lease($"{new Ticket(offer.Number, (uint)offer.Key, attempt)}", attempt, offer.Variables));
            if ((values += offer.Variables.Sum(variable => variable.Numbers.Length)) >= ValuesPerReply)
            {
                break;
            }
        }

        return [.. leases];
    }

    /// <summary>Returns what must be stored: nothing for a late or repeated answer, or for a failure that will be tried again.</summary>
    public LoggedAnswer? Hear(string ticket, Answer answer)
    {
        if (Find(ticket) is not var (entry, attempt))
        {
            return null;
        }

        if (answer.Outputs is null && attempt < entry.Offer.Attempts)
        {
            if (attempt > entry.Failures)
            {
                (entry.Failures, entry.FailedBy, entry.Worker) = (attempt, entry.Worker, null);
            }

            return null;
        }

        var offer = entry.Offer;
        return new LoggedAnswer(offer.Key, offer.Number, [.. offer.Variables.SelectMany(variable => variable.Numbers)], answer);
    }

    public void Settle(UInt128 key, Answer stored) => _byKey.GetValueOrDefault(key)?.Answer = stored;

    /// <summary>Hands over the answers to these points, and forgets those points.</summary>
    public Dictionary<UInt128, Answer> Collect(Offer[] wanted)
    {
        Dictionary<UInt128, Answer> answers = [];
        foreach (var offer in wanted.Where(HasAnswer))
        {
            _byKey.Remove(offer.Key, out var entry);
            _byNumber.Remove(entry!.Offer.Number);
            answers[offer.Key] = entry.Answer!;
        }

        return answers;
    }

    /// <summary>The ticket's point, while that has no answer.</summary>
    private (Entry Entry, int Attempt)? Find(string ticket) => Ticket.Parse(ticket) is var (number, check, attempt)
        && _byNumber.GetValueOrDefault(number) is { Answer: null } entry && (uint)entry.Offer.Key == check
            ? (entry, attempt)
            : null;

    /// <summary>A lease that runs out is no failure of its point, so a vanished worker cannot change the result.</summary>
    private bool IsFree(Entry entry) =>
        entry.Answer is null && (entry.Worker is null || clock.GetElapsedTime(entry.RenewedAt) > ILeaseGrain.Term);

    private void Hold(Entry entry, string worker) => (entry.Worker, entry.RenewedAt) = (worker, clock.GetTimestamp());

    private sealed class Entry(Offer offer)
    {
        public Offer Offer => offer;

        public string? Worker { get; set; }

        public long RenewedAt { get; set; }

        public int Failures { get; set; }

        public string? FailedBy { get; set; }

        public Answer? Answer { get; set; }
    }
}
