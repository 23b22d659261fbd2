using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SwarmOrleans.Engine.Problems;

/// <summary>Vectors as they are stored, since the serializer knows only arrays of numbers.</summary>
[GenerateSerializer, Alias("vectors")]
internal readonly record struct StoredVectors([property: Id(0)] double[] Lanes)
{
    public ReadOnlySpan<Vector512<double>> Vectors => MemoryMarshal.Cast<double, Vector512<double>>(Lanes);

    public static StoredVectors Of(params ReadOnlySpan<Vector512<double>> vectors) =>
        new(MemoryMarshal.Cast<Vector512<double>, double>(vectors).ToArray());
}

[RegisterConverter]
internal sealed class BlockConverter : IConverter<Block, StoredVectors>
{
    public StoredVectors ConvertToSurrogate(in Block value) => StoredVectors.Of(value.Rows);

    public Block ConvertFromSurrogate(in StoredVectors surrogate)
    {
        var block = new Block(surrogate.Vectors.Length);
        surrogate.Vectors.CopyTo(block.Rows);
        return block;
    }
}

[RegisterConverter]
internal sealed class ScoresConverter : IConverter<Scores, StoredVectors>
{
    public StoredVectors ConvertToSurrogate(in Scores value) => StoredVectors.Of(value.Costs, value.Violations);

    public Scores ConvertFromSurrogate(in StoredVectors surrogate) => new(surrogate.Vectors[0], surrogate.Vectors[1]);
}
