using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using SwarmOrleans.V1;

namespace SwarmOrleans.Client.Workers;

/// <summary>
/// Evaluates one job's points, several at a time. Leasing, evaluating and reporting run side by side, so each call carries
/// whatever has gathered during the one before.
/// </summary>
/// <param name="slots">How many points are evaluated at once.</param>
internal sealed class Worker(IWorkSource source, Job job, Attempt attempt, int slots)
{
    public const int MostSlots = 1024;

    private const int MostPerCall = 2000;

    private static readonly TimeSpan BetweenHeartbeats = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BeforeSendingAgain = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(5);

    /// <summary>Quick points are leased this far ahead, and their results gathered for up to this long.</summary>
    private static readonly TimeSpan Stock = TimeSpan.FromMilliseconds(20);

    /// <summary>A point that takes this long is leased only for a free slot, so that no worker hoards what another could do.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);

    private readonly string _name = $"{Guid.NewGuid():N}";
    private readonly Fuse _fuse = new(job.Evaluations, job.InvalidEvaluations);

    /// <summary>Each ticket from its lease until its result is acknowledged, with a way to call off its evaluation.</summary>
    private readonly ConcurrentDictionary<string, CancellationTokenSource> _held = [];
    private readonly Channel<Lease> _leased = Channel.CreateUnbounded<Lease>();
    private readonly Channel<Result> _finished = Channel.CreateUnbounded<Result>();
    private readonly Channel<bool> _room = Channel.CreateBounded<bool>(1);
    private TimeSpan _timePerPoint = Slow;
    private TaskCompletionSource _halfDone = new();
    private int _unfinished;

    /// <summary>Hears of each attempt that fails.</summary>
    public Action<string>? OnFailure { get; init; }

    /// <summary>Works until the job ends. If it is stopped first, it still reports what it has finished, and frees the rest.</summary>
    public async Task Run(CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var leaving = new CancellationTokenSource();
        Func<CancellationToken, Task>[] loops = [KeepLeasing, KeepRenewing, .. Enumerable.Repeat(KeepEvaluating, slots)];
        Task[] working = [.. loops.Select(loop => Task.Run(() => loop(ending.Token), CancellationToken.None))];
        var reporting = Task.Run(() => KeepReporting(leaving.Token), CancellationToken.None);
        var first = await Task.WhenAny([.. working, reporting]).ConfigureAwait(false);

        await ending.CancelAsync().ConfigureAwait(false);
        leaving.CancelAfter(Farewell);
        await Task.WhenAll(working).WaitAsync(leaving.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _finished.Writer.Complete();
        await reporting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Task freeing = source.Lease(new() { Name = job.Name, Worker = _name }, leaving.Token);
        await freeing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first.ConfigureAwait(false);
    }

    private async Task KeepLeasing(CancellationToken cancel)
    {
        while (true)
        {
            var ahead = _timePerPoint >= Slow ? 0 : (int)Math.Min(slots * Math.Ceiling(Stock / _timePerPoint), MostPerCall);
            var count = slots + ahead - Volatile.Read(ref _unfinished);
            if (count <= 0)
            {
                await _room.Reader.ReadAsync(cancel);
                continue;
            }

            var held = _held.Keys.ToHashSet();
            var reply = await source.Lease(new() { Name = job.Name, Worker = _name, Count = count, Held = { held } }, cancel);
            if (reply.State.IsFinal())
            {
                return;
            }

            foreach (var lease in reply.Leases.Where(lease => !held.Contains(lease.Ticket)))
            {
                _held[lease.Ticket] = new CancellationTokenSource();
                Interlocked.Increment(ref _unfinished);
                _leased.Writer.TryWrite(lease);
            }
        }
    }

    private async Task KeepRenewing(CancellationToken cancel)
    {
        HeartbeatResponse reply;
        do
        {
            await Task.Delay(BetweenHeartbeats, cancel);
            reply = await source.Heartbeat(new() { Name = job.Name, Worker = _name, Held = { _held.Keys } }, cancel);
            await Task.WhenAll(reply.Unwanted.Select(ticket => _held.GetValueOrDefault(ticket)?.CancelAsync() ?? Task.CompletedTask));
        }
        while (!reply.State.IsFinal());
    }

    private async Task KeepEvaluating(CancellationToken cancel)
    {
        while (true)
        {
            var lease = await _leased.Reader.ReadAsync(cancel);
            var (began, point) = (Stopwatch.GetTimestamp(), lease.Attempt == 1 ? _fuse.Start() : (long?)null);
            var result = await Evaluate(lease, cancel);
            if (point is not null && _fuse.End(point.Value, hasFailed: result is { HasError: true }) && result is { HasError: true })
            {
                throw new BrokenEvaluatorException($"the evaluator failed on {_fuse.Run} points in a row, so this worker stops; mend it, "
                    + $"or have it answer NaN where a point has no value. On the last, {result.Error}");
            }

            if (result is null)
            {
                _held.TryRemove(lease.Ticket, out _);
            }
            else
            {
                _finished.Writer.TryWrite(result);
            }

            _timePerPoint = (0.75 * _timePerPoint) + (0.25 * Stopwatch.GetElapsedTime(began)) + TimeSpan.FromTicks(1);
            if (Interlocked.Decrement(ref _unfinished) <= _finished.Reader.Count)
            {
                _halfDone.TrySetResult();
            }

            _room.Writer.TryWrite(true);
        }
    }

    /// <summary>Null if the point is no longer wanted.</summary>
    private async Task<Result?> Evaluate(Lease lease, CancellationToken cancel)
    {
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(cancel, _held[lease.Ticket].Token);
        try
        {
            unwanted.Token.ThrowIfCancellationRequested();
            var found = await attempt(lease.Variables, unwanted.Token);
            return new Result { Ticket = lease.Ticket, Outputs = { job.Evaluator.Outputs.ToDictionary(name => name, Output) } };

            double Output(string name) =>
                found.TryGetValue(name, out var value) ? value : throw new AttemptException($"its answer has no output '{name}'");
        }
        catch (AttemptException failure)
        {
            OnFailure?.Invoke(failure.Message);
            return new Result { Ticket = lease.Ticket, Error = failure.Message };
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return null;
        }
    }

    private async Task KeepReporting(CancellationToken cancel)
    {
        while (await _finished.Reader.WaitToReadAsync(cancel))
        {
            // A call and its write to disk cost as much as dozens of quick points. The other half is worked on meanwhile.
            _halfDone = new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (_timePerPoint < Stock && _finished.Reader.Count < Volatile.Read(ref _unfinished))
            {
                await _halfDone.Task.WaitAsync(Stock, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            var request = new CompletePointsRequest { Name = job.Name };
            while (request.Results.Count < MostPerCall && _finished.Reader.TryRead(out var result))
            {
                request.Results.Add(result);
            }

            var deferred = (await source.Complete(request, cancel)).Deferred.ToHashSet();
            foreach (var result in request.Results)
            {
                if (deferred.Contains(result.Ticket))
                {
                    _ = SendAgain(result);
                }
                else
                {
                    _held.TryRemove(result.Ticket, out _);
                }
            }
        }
    }

    private async Task SendAgain(Result result)
    {
        await Task.Delay(BeforeSendingAgain);
        _finished.Writer.TryWrite(result);
    }
}
