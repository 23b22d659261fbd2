namespace SwarmOrleans.Grains.Compute;

/// <summary>The jobs that run on this silo, and the threads and the memory that they share.</summary>
/// <param name="serves">Whether the silo is a server, which starts jobs by itself, and not a part of one command.</param>
/// <param name="memory">The bytes that running jobs may hold. One tenant's may hold half, but its first job always fits.</param>
internal sealed class Workload(bool serves, int threads, long memory) : IDisposable
{
    private readonly List<Seat> _seats = [];
    private readonly CancellationTokenSource _closing = new();

    public bool Serves => serves;

    /// <summary>For slices of search. On a server they give way to requests and to the database.</summary>
    public ComputePool Searches { get; } = new(threads, niceness: serves ? 10 : 0);

    /// <summary>For reading problems and reporting on them, which someone is waiting for.</summary>
    public ComputePool Chores { get; } = new(Math.Max(2, threads / 2));

    /// <summary>Tells every run to commit and end.</summary>
    public CancellationToken Closing => _closing.Token;

    /// <summary>Room for a run until it is disposed; null if there is none.</summary>
    public IDisposable? TryEnter(string tenant, long bytes)
    {
        lock (_seats)
        {
            var (all, own) = (_seats.Sum(seat => seat.Bytes), _seats.Where(seat => seat.Tenant == tenant).Sum(seat => seat.Bytes));
            if (Closing.IsCancellationRequested || (all > 0 && all + bytes > memory) || (own > 0 && own + bytes > memory / 2))
            {
                return null;
            }

            _seats.Add(new Seat(this, tenant, bytes));
            return _seats[^1];
        }
    }

    /// <summary>Admits no more runs, and waits until those under way have committed.</summary>
    public Task Close()
    {
        _closing.Cancel();
        lock (_seats)
        {
            return Task.WhenAll(_seats.Select(seat => seat.Left.Task));
        }
    }

    public void Dispose()
    {
        Searches.Dispose();
        Chores.Dispose();
        _closing.Dispose();
    }

    private sealed class Seat(Workload workload, string tenant, long bytes) : IDisposable
    {
        public string Tenant => tenant;

        public long Bytes => bytes;

        public TaskCompletionSource Left { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose()
        {
            lock (workload._seats)
            {
                workload._seats.Remove(this);
            }

            Left.TrySetResult();
        }
    }
}
