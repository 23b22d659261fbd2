namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>The part of a long chain of interacting variables that belongs to one slave.</summary>
/// <param name="Start">Its place in the chain.</param>
/// <param name="Length">The number of its own variables.</param>
/// <param name="Variables">
/// Its own variables, and then those that its last piece may take from the next segment.
/// </param>
[GenerateSerializer, Immutable, Alias("chain-segment")]
public sealed record ChainSegment(
    [property: Id(0)] int Start,
    [property: Id(1)] int Length,
    [property: Id(2)] int[] Variables
)
{
    /// <summary>
    /// Returns the pieces that begin in this segment. If all segments are cut alike, their pieces cover the chain once.
    /// </summary>
    /// <param name="offset">
    /// The chain is cut at each place that leaves this remainder on division by the length.
    /// </param>
    public IEnumerable<int[]> Cut(int pieceLength, int offset)
    {
        var firstCut = (offset + pieceLength - (Start % pieceLength)) % pieceLength;
        if (Start == 0 && firstCut > 0)
        {
            yield return Piece(0, firstCut);
        }

        for (var cut = firstCut; cut < Length; cut += pieceLength)
        {
            yield return Piece(cut, pieceLength);
        }
    }

    private int[] Piece(int start, int length) => Variables[start..Math.Min(start + length, Variables.Length)];
}
