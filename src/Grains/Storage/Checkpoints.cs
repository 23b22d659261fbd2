using Orleans.Serialization;
using Orleans.Storage;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// A grain's states, each under its count of evaluations. That count decides the state, so a checkpoint is written once
/// and a late or repeated write can do no harm. A record is copied several times on its way to the disk and locks the store
/// meanwhile, so a state goes in small pieces. A crash may tear it: only one that its job has committed may be read.
/// </summary>
internal sealed class Checkpoints(IGrainStorage storage, Serializer serializer, GrainId grain)
{
    private const int PieceBytes = 2 << 20;

    /// <summary>What the names of a checkpoint's records start with. They sort as the counts do.</summary>
    public static string Name(long evaluations) => $"state-{evaluations:D16}";

    public async Task<T?> Read<T>(long evaluations)
        where T : class
    {
        byte[] bytes = [];
        var filled = 0;
        for (var number = 0; number == 0 || filled < bytes.Length; number++)
        {
            if (await Record(evaluations, number).Read() is not { } piece)
            {
                return null;
            }

            bytes = number == 0 ? new byte[piece.WholeLength] : bytes;
            piece.Bytes.CopyTo(bytes, filled);
            filled += piece.Bytes.Length;
        }

        return serializer.Deserialize<T>(bytes);
    }

    public async Task Write<T>(long evaluations, T state)
    {
        var bytes = serializer.SerializeToArray(state);
        foreach (var (number, piece) in bytes.Chunk(PieceBytes).Index())
        {
            await Record(evaluations, number).TryWrite(new Piece(bytes.Length, piece));
        }
    }

    private Stored<Piece> Record(long evaluations, int number) => new(storage, grain, $"{Name(evaluations)}-{number}");
}

[GenerateSerializer, Immutable, Alias("piece")]
internal sealed record Piece([property: Id(0)] int WholeLength, [property: Id(1)] byte[] Bytes);
