using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Evaluations;

/// <summary>
/// Tracks each point that a search is waiting for: which worker holds its lease, how often it has failed, and its
/// answer until that is collected.
/// </summary>
internal sealed class PointLeaseTable(TimeProvider clock)
{
    /// <summary>
    /// Keeps a reply within the 4 MB that a gRPC client takes by default, unless one point alone is larger.
    /// </summary>
    private const int MaxValuesPerReply = 100_000;

    private readonly Dictionary<UInt128, OpenPoint> _byKey = [];
    private readonly Dictionary<long, OpenPoint> _byNumber = [];
    private long _highestNumber = -1;

    public bool Contains(RemoteEvaluationRequest request) => _byKey.ContainsKey(request.Key);

    public bool HasAnswer(RemoteEvaluationRequest request) => _byKey.GetValueOrDefault(request.Key)?.Answer is not null;

    /// <param name="stored">The point's answer, if one is in the store already.</param>
    public void Add(RemoteEvaluationRequest request, WorkerAnswer? stored)
    {
        _highestNumber = Math.Max(_highestNumber, request.Number);
        if (!Contains(request))
        {
            var entry = new OpenPoint(request) { Answer = stored };
            _byKey[request.Key] = entry;
            _byNumber[request.Number] = entry;
        }
    }

    /// <summary>Whether the ticket is for a point that the search has not reached again since a restart.</summary>
    public bool IsEarly(string ticket) => LeaseTicket.TryParse(ticket)?.Number > _highestNumber;

    public bool IsWanted(string ticket) => IsEarly(ticket) || Find(ticket) is not null;

    /// <summary>Renews a worker's leases. This also restores leases that were forgotten in a restart.</summary>
    public void Renew(string worker, string[] held)
    {
        foreach (var (entry, attempt) in held.Select(Find).OfType<(OpenPoint, int)>())
        {
            if (attempt > entry.Failures && (entry.Worker == worker || IsFree(entry)))
            {
                AssignTo(entry, worker);
            }
        }
    }

    /// <summary>
    /// Frees the worker's points that are not in <paramref name="held"/>: it gave them up, or never received the
    /// leases. Returns whether there were any.
    /// </summary>
    public bool FreeAllBut(string worker, string[] held)
    {
        var kept = held.Select(ticket => Find(ticket)?.Point).ToHashSet();
        var freed = _byKey
            .Values.Where(entry => entry.Worker == worker && entry.Answer is null && !kept.Contains(entry))
            .ToList();
        freed.ForEach(entry => entry.Worker = null);
        return freed.Count > 0;
    }

    /// <summary>
    /// Leases free points, oldest first. So that a broken program does not use up a point's attempts, a retry goes to
    /// another worker if there is one, and comes after all first attempts. Retries of a job's first points are not
    /// postponed, because those points show whether the program is broken.
    /// </summary>
    public PointLease[] Grant(string worker, int count, bool isOnlyWorker)
    {
        var free = _byKey
            .Values.Where(entry => IsFree(entry) && (isOnlyWorker || entry.FailedBy != worker))
            .OrderBy(entry => entry.Request.Number < PendingPoints.MaxInitialFailures ? 0 : entry.Failures)
            .ThenBy(entry => entry.Request.Number);
        List<PointLease> leases = [];
        var values = 0;
        foreach (var entry in free.Take(count))
        {
            AssignTo(entry, worker);
            var request = entry.Request;
            var attempt = entry.Failures + 1;
            var ticket = new LeaseTicket(request.Number, (uint)request.Key, attempt);
            leases.Add(new PointLease($"{ticket}", attempt, request.Variables!));
            values += request.Variables!.Sum(variable => variable.Numbers.Length);
            if (values >= MaxValuesPerReply)
            {
                break;
            }
        }

        return [.. leases];
    }

    /// <summary>
    /// Returns the answer to store, or null for a late or repeated answer and for a failure that will be retried.
    /// </summary>
    public StoredAnswer? AcceptAnswer(string ticket, WorkerAnswer answer)
    {
        if (Find(ticket) is not var (entry, attempt))
        {
            return null;
        }

        if (answer.Outputs is null && attempt < entry.Request.MaxAttempts)
        {
            if (attempt > entry.Failures)
            {
                entry.Failures = attempt;
                entry.FailedBy = entry.Worker;
                entry.Worker = null;
            }

            return null;
        }

        var request = entry.Request;
        return new StoredAnswer(
            request.Key,
            request.Number,
            [.. request.Variables!.SelectMany(variable => variable.Numbers)],
            answer
        );
    }

    public void SetStoredAnswer(UInt128 key, WorkerAnswer stored) => _byKey.GetValueOrDefault(key)?.Answer = stored;

    /// <summary>Returns the answers that exist for these points, and removes those points from the table.</summary>
    public Dictionary<UInt128, WorkerAnswer> Collect(RemoteEvaluationRequest[] requests)
    {
        Dictionary<UInt128, WorkerAnswer> answers = [];
        foreach (var request in requests.Where(HasAnswer))
        {
            _byKey.Remove(request.Key, out var entry);
            _byNumber.Remove(entry!.Request.Number);
            answers[request.Key] = entry.Answer!;
        }

        return answers;
    }

    /// <summary>Returns the ticket's point and attempt, or null if the point is unknown or already answered.</summary>
    private (OpenPoint Point, int Attempt)? Find(string ticket) =>
        LeaseTicket.TryParse(ticket) is var (number, keyPrefix, attempt)
        && _byNumber.GetValueOrDefault(number) is { Answer: null } entry
        && (uint)entry.Request.Key == keyPrefix
            ? (entry, attempt)
            : null;

    /// <summary>
    /// An expired lease does not count as a failure of its point, so a worker that vanishes cannot change the result.
    /// </summary>
    private bool IsFree(OpenPoint entry) =>
        entry.Answer is null
        && (entry.Worker is null || clock.GetElapsedTime(entry.RenewedAt) > IPointLeaseGrain.LeaseDuration);

    private void AssignTo(OpenPoint entry, string worker)
    {
        entry.Worker = worker;
        entry.RenewedAt = clock.GetTimestamp();
    }

    /// <summary>A point that the search is waiting for, with the state of its lease.</summary>
    private sealed class OpenPoint(RemoteEvaluationRequest request)
    {
        public RemoteEvaluationRequest Request => request;

        public string? Worker { get; set; }

        public long RenewedAt { get; set; }

        public int Failures { get; set; }

        public string? FailedBy { get; set; }

        public WorkerAnswer? Answer { get; set; }
    }
}
