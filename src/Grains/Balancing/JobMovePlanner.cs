namespace SwarmOrleans.Grains.Balancing;

/// <summary>Chooses the jobs to move so that all silos have about as many jobs for each thread.</summary>
internal static class JobMovePlanner
{
    /// <summary>A move costs a commit and a restore, which a short job does not repay.</summary>
    public static readonly TimeSpan MinAge = TimeSpan.FromSeconds(10);

    public static List<JobMove> Plan(IEnumerable<SiloLoad> loads)
    {
        var silos = loads.Select(load => new PlannedSilo(load)).ToArray();
        List<JobMove> moves = [];
        while (TryPlanOneMove(silos) is { } move)
        {
            moves.Add(move);
        }

        return moves;
    }

    /// <summary>
    /// A move never leaves the target busier than the source. So no later plan has a reason to move the job back.
    /// </summary>
    private static JobMove? TryPlanOneMove(PlannedSilo[] silos)
    {
        foreach (var source in silos.OrderByDescending(silo => silo.JobsPerThread(change: 0)))
        {
            if (!source.Movable.TryPeek(out var job))
            {
                continue;
            }

            // A job never returns to an earlier release.
            var target = silos
                .Where(silo => silo.Protocol >= source.Protocol && silo.HasRoomFor(job))
                .MinBy(silo => silo.JobsPerThread(change: 1));
            if (target is not null && target.JobsPerThread(change: 1) <= source.JobsPerThread(change: -1))
            {
                source.Remove();
                target.Add(job);
                return new JobMove(job.Id, target.Address);
            }
        }

        return null;
    }

    /// <summary>A silo as it will be after the moves that are planned so far.</summary>
    private sealed class PlannedSilo(SiloLoad load)
    {
        private int _jobCount = load.Jobs.Length;
        private long _spareBytes = load.SpareBytes;

        public SiloAddress Address => load.Silo;

        public int Protocol => load.Protocol;

        /// <summary>The smallest job comes first, because it is the quickest to move.</summary>
        public Queue<RunningJob> Movable { get; } =
            new(load.Jobs.Where(job => job.Age >= MinAge).OrderBy(job => job.Bytes));

        public double JobsPerThread(int change) => (double)(_jobCount + change) / load.Threads;

        public bool HasRoomFor(RunningJob job) => job.Bytes <= _spareBytes;

        public void Add(RunningJob job)
        {
            _jobCount++;
            _spareBytes -= job.Bytes;
        }

        public void Remove()
        {
            _jobCount--;
            Movable.Dequeue();
        }
    }
}

/// <summary>A job, and the silo to which it is to move.</summary>
internal sealed record JobMove(string Job, SiloAddress Target);
