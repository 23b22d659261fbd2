using SwarmOrleans.Contracts;

namespace SwarmOrleans.Tests.Faults;

/// <summary>Makes writes to the store fail, repeat or come late, as the schedule says.</summary>
internal sealed class WriteFaultInjector(FaultSchedule schedule)
{
    /// <summary>A late write is overtaken by up to this many writes of its own job.</summary>
    private const int MaxOvertakingWrites = 30;

    private readonly List<LateWrite> _lateWrites = [];

    /// <param name="write">Makes the write, and can be called again.</param>
    public async Task<T> Write<T>(string job, string operation, Func<Task<T>> write)
    {
        await MakeLateWrites(late => late.Job == job && --late.WritesToWait < 0);
        var (fault, random) = schedule.NextForWrite($"{job} {operation}");
        switch (fault)
        {
            case Fault.None:
                return await write();
            case Fault.RepeatedWrite:
                await write();
                return await write();
            case Fault.UnacknowledgedWrite:
                await write();
                break;
            case Fault.LateWrite:
                lock (_lateWrites)
                {
                    _lateWrites.Add(
                        new LateWrite(job, operation, write) { WritesToWait = random.Below(MaxOvertakingWrites) }
                    );
                }

                break;
        }

        throw new JobException(JobErrorKind.Unavailable, $"injected: {fault} of {operation}");
    }

    public Task Write(string job, string operation, Func<Task> write) => Write(job, operation, async () =>
        {
            await write();
            return true;
        });

    /// <param name="except">The operation whose writes are to wait longer.</param>
    public Task MakeAllLateWrites(string except) => MakeLateWrites(late => late.Operation != except);

    private async Task MakeLateWrites(Predicate<LateWrite> isDue)
    {
        List<LateWrite> due;
        lock (_lateWrites)
        {
            due = _lateWrites.FindAll(isDue);
            _lateWrites.RemoveAll(due.Contains);
        }

        foreach (var late in due)
        {
            // Nobody waits for a late write any more, so nobody sees its conflict.
            await late.Write()
                .ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
        }
    }

    private sealed class LateWrite(string job, string operation, Func<Task> write)
    {
        public string Operation => operation;
        public string Job => job;

        public Func<Task> Write => write;

        public int WritesToWait { get; set; }
    }
}
