using System.IO.Hashing;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// Reads and writes the checkpoints of one grain, each under the job's number of evaluations. That number determines
/// the state, so a checkpoint is written once and a late or repeated write is harmless. A state is split into small
/// parts, because each record is copied several times on its way to the disk and locks the store meanwhile.
/// </summary>
/// <param name="version">Tells the states of a grain apart, if it can have several at one number.</param>
public sealed class CheckpointStore(IGrainStorage storage, Serializer serializer, GrainId grain, ulong? version = null)
{
    private const int PartBytes = 2 << 20;

    /// <summary>
    /// The prefix of the names of a checkpoint's records. The names sort in the order of the evaluations.
    /// </summary>
    public static string GetNamePrefix(long evaluations) => $"state-{evaluations:D16}";

    /// <summary>
    /// Reads a checkpoint, and returns a function that deserialises it, so that the caller can choose the thread for
    /// that. At 0 evaluations the function returns null.
    /// </summary>
    /// <param name="committed">The job at the commit to return to.</param>
    public async Task<Func<T?>> Read<T>(JobStatus committed)
        where T : class
    {
        var evaluations = committed.Result.Evaluations;
        if (evaluations == 0)
        {
            return () => null;
        }

        var first = await OpenFirstPart(evaluations).Read() ?? throw Missing();
        var bytes = new byte[first.TotalLength];
        for (var number = 0; number * PartBytes < bytes.Length; number++)
        {
            var part =
                number == 0 ? first : await OpenLaterPart(evaluations, first.Hash, number).Read() ?? throw Missing();
            part.Bytes.CopyTo(bytes, number * PartBytes);
        }

        return () => serializer.Deserialize<T>(bytes);

        JobException Missing() =>
            new(
                JobErrorKind.DataLoss,
                $"the store is damaged: the checkpoint at {evaluations:N0} evaluations is missing; "
                    + $"run the problem again with --seed {committed.Seed} to get the same result"
            );
    }

    /// <summary>
    /// Writes a checkpoint. Two equal states may serialise to different bytes, so the first part is written last and
    /// refers to the other parts by the hash of the whole.
    /// </summary>
    public async Task Write<T>(long evaluations, T state)
    {
        var bytes = serializer.SerializeToArray(state);
        var hash = XxHash3.HashToUInt64(bytes);
        for (var number = (bytes.Length - 1) / PartBytes; number >= 0; number--)
        {
            var start = number * PartBytes;
            var end = Math.Min(bytes.Length, start + PartBytes);
            var record = number == 0 ? OpenFirstPart(evaluations) : OpenLaterPart(evaluations, hash, number);
            await record.TryWrite(new CheckpointChunk(bytes.Length, bytes[start..end], hash));
        }
    }

    private string GetName(long evaluations) =>
        version is null ? GetNamePrefix(evaluations) : $"{GetNamePrefix(evaluations)}-v{version:x16}";

    private GrainRecordAccessor<CheckpointChunk> OpenFirstPart(long evaluations) =>
        new(storage, grain, $"{GetName(evaluations)}-0");

    private GrainRecordAccessor<CheckpointChunk> OpenLaterPart(long evaluations, ulong hash, int number) =>
        new(storage, grain, $"{GetName(evaluations)}-{hash:x16}-{number}");
}
