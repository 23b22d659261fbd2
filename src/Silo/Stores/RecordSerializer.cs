using System.Buffers.Binary;
using System.IO.Hashing;
using Orleans.Serialization;
using Orleans.Storage;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Silo.Stores;

/// <summary>
/// A stored record is a checksum of the rest, a format version, and the value in Orleans' binary form. A database does not
/// notice a changed byte inside a value, and a changed digit in a swarm would quietly change the answer.
/// </summary>
internal sealed class RecordSerializer(Serializer serializer) : IGrainStorageSerializer
{
    private const byte Format = 1;
    private const int FormatAt = sizeof(ulong);
    private const int ValueAt = FormatAt + 1;

    public BinaryData Serialize<T>(T? input)
    {
        byte[] record = [.. new byte[FormatAt], Format, .. serializer.SerializeToArray(input)];
        BinaryPrimitives.WriteUInt64LittleEndian(record, XxHash3.HashToUInt64(record.AsSpan(FormatAt)));
        return new BinaryData(record);
    }

    public T? Deserialize<T>(BinaryData input)
    {
        var record = input.ToMemory().Span;
        if (record.Length < ValueAt || BinaryPrimitives.ReadUInt64LittleEndian(record) != XxHash3.HashToUInt64(record[FormatAt..]))
        {
            throw new JobException(Fault.Damaged, "a stored record is damaged: its checksum does not match. Restore the store from a copy, "
                + "or delete the job and run it again with the same seed; other jobs are not affected");
        }

        return record[FormatAt] == Format
            ? serializer.Deserialize<T>(record[ValueAt..])
            : throw new JobException(
                Fault.Unavailable, $"a stored record has format {record[FormatAt]}, and this version reads {Format}; upgrade swarm");
    }
}
