using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// The stored record of a job. Writing this record is the commit: a checkpoint that it does not refer to is ignored,
/// and that work is redone.
/// </summary>
[GenerateSerializer, Immutable, Alias("job-record")]
internal sealed record JobRecord
{
    /// <summary>An allowance for the history and the result.</summary>
    private const long OverheadBytes = 256 << 10;

    /// <summary>More than any store holds, but small enough that a tenant's total cannot overflow.</summary>
    private const long MaxAnswerBytes = 1L << 46;

    [Id(0)]
    public required JobStatus Status { get; init; }

    [Id(1)]
    public required string Tenant { get; init; }

    /// <summary>The fingerprint of the spec, under which it is stored.</summary>
    [Id(2)]
    public required string SpecFingerprint { get; init; }

    [Id(3)]
    public required long SpecBytes { get; init; }

    /// <summary>The size of the search's state.</summary>
    [Id(4)]
    public required long StateBytes { get; init; }

    /// <summary>
    /// Changes with each write, so that a writer whose reply was lost can tell whether its write succeeded.
    /// </summary>
    [Id(5)]
    public Guid WriteId { get; init; }

    /// <summary>How many chunks of history are stored as separate records.</summary>
    [Id(6)]
    public int HistoryChunks { get; init; }

    /// <summary>The newest rows of history.</summary>
    [Id(7)]
    public HistoryRow[] HistoryTail { get; init; } = [];

    /// <summary>The storage that each answer of a worker takes. 0 if the job has no workers.</summary>
    [Id(8)]
    public long AnswerBytes { get; init; }

    /// <summary>The most storage that a simulation's time series takes.</summary>
    [Id(9)]
    public long SeriesBytes { get; init; }

    /// <summary>The memory that a run needs in addition to the state that it saves.</summary>
    [Id(10)]
    public long WorkingBytes { get; init; }

    /// <summary>
    /// The <see cref="ClusterProtocol"/> of the last writer. A run writes the record before its first checkpoint, so no
    /// checkpoint of the job is from a later release than this says.
    /// </summary>
    [Id(11)]
    public int Protocol { get; init; }

    /// <summary>
    /// The storage to reserve for the job. It counts two checkpoints, because one is deleted only after the next is
    /// complete. Error messages, and the answers of a job without a budget, are added as they arrive.
    /// </summary>
    public long MaxStoredBytes =>
        SpecBytes + (2 * StateBytes) + SeriesBytes + OverheadBytes + AllAnswersBytes + ErrorMessagesBytes;

    /// <summary>
    /// The memory to reserve for a run. The spec is held both as text and as numbers, and the state is copied when it
    /// is saved.
    /// </summary>
    public long MaxMemoryBytes => (8 * SpecBytes) + (4 * StateBytes) + WorkingBytes + OverheadBytes;

    private long AllAnswersBytes =>
        (long)Math.Min((double)AnswerBytes * (Status.Budget.Evaluations ?? Status.Result.Evaluations), MaxAnswerBytes);

    private long ErrorMessagesBytes =>
        AnswerBytes == 0 ? 0 : WorkerAnswer.MaxErrorLength * Status.Result.InvalidEvaluations;
}
