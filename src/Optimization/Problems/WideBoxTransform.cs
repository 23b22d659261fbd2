using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// Applies a <see cref="WideRangeTransform"/> to each wide range of a box, and leaves the other ranges as they are.
/// </summary>
[GenerateSerializer, Alias("box-map")]
internal sealed class WideBoxTransform
{
    [Id(0)]
    private readonly int[] _dimensions;

    [Id(1)]
    private readonly WideRangeTransform[] _maps;

    public WideBoxTransform(SearchBox box)
    {
        _dimensions = Array.FindAll(box.FreeDimensions, d => box[d].Scale > 0);
        _maps = Array.ConvertAll(_dimensions, d => new WideRangeTransform(box[d]));
        CoordinateRange[] ranges = [.. box.Ranges];
        foreach (var (i, d) in _dimensions.Index())
        {
            ranges[d] = _maps[i].Mapped;
        }

        Mapped = new SearchBox(ranges, box.Permutations);
    }

    [Id(2)]
    public SearchBox Mapped { get; }

    public double[] Map(double[] point)
    {
        double[] mapped = [.. point];
        foreach (var (i, d) in _dimensions.Index())
        {
            mapped[d] = _maps[i].Map(point[d]);
        }

        return mapped;
    }

    public double[] Unmap(double[] mapped)
    {
        double[] point = [.. mapped];
        foreach (var (i, d) in _dimensions.Index())
        {
            point[d] = _maps[i].Unmap(mapped[d]);
        }

        return point;
    }

    /// <summary>Returns a new block, since the optimiser still needs its own.</summary>
    public CandidateBatch Unmap(CandidateBatch batch)
    {
        var points = new VectorBlock(batch.Points.Rows.Length);
        batch.Points.CopyTo(points);
        for (var i = 0; i < _dimensions.Length; i++)
        {
            ref var row = ref points.Rows[_dimensions[i]];
            row = _maps[i].Unmap(row);
        }

        return batch with
        {
            Points = points,
        };
    }
}
