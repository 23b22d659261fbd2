using Orleans.Serialization;
using Orleans.Storage;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// A value of any size, as a row of records. A record is copied several times on its way to the disk and locks the store
/// meanwhile, so small ones bound both. A crash may tear the row: only a value whose write has ended may be read.
/// </summary>
internal sealed class StoredInPieces<T>(IGrainStorage storage, Serializer serializer, GrainId grain, string name)
    where T : class
{
    private const int PieceBytes = 2 << 20;

    private readonly List<Stored<Piece>> _records = [];

    public async Task<T?> Read()
    {
        byte[] bytes = [];
        var filled = 0;
        for (var number = 0; number == 0 || filled < bytes.Length; number++)
        {
            if (await Record(number).Read() is not { } piece)
            {
                return null;
            }

            bytes = number == 0 ? new byte[piece.WholeLength] : bytes;
            piece.Bytes.CopyTo(bytes, filled);
            filled += piece.Bytes.Length;
        }

        return serializer.Deserialize<T>(bytes);
    }

    public async Task Write(T value)
    {
        var bytes = serializer.SerializeToArray(value);
        foreach (var (number, piece) in bytes.Chunk(PieceBytes).Index())
        {
            await Record(number).Write(new Piece(bytes.Length, piece));
        }
    }

    private Stored<Piece> Record(int number)
    {
        if (number == _records.Count)
        {
            _records.Add(new Stored<Piece>(storage, grain, $"{name}-{number}"));
        }

        return _records[number];
    }
}

[GenerateSerializer, Immutable, Alias("piece")]
internal sealed record Piece([property: Id(0)] int WholeLength, [property: Id(1)] byte[] Bytes);
