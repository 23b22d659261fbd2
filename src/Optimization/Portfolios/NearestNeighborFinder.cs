using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>Finds the members of a population that are nearest to a point, in each range's unit length.</summary>
internal sealed class NearestNeighborFinder(SearchBox box)
{
    private ScoredPoint[] _members = [];
    private VectorBlock[] _blocks = [];

    /// <summary>Returns up to <paramref name="count"/> of them, the nearest first.</summary>
    /// <param name="members">It must not change between calls, unless it is another array.</param>
    public ScoredPoint[] Find(ScoredPoint[] members, double[] point, int count)
    {
        if (members != _members)
        {
            Pack(members);
        }

        var distances = SquaredDistances(point);
        var nearest = new int[Math.Min(count, members.Length)];
        for (var i = 0; i < members.Length; i++)
        {
            // An insertion sort, which lets the farthest drop off the end.
            var place = Math.Min(i, nearest.Length);
            for (; place > 0 && distances[i] < distances[nearest[place - 1]]; place--)
            {
                if (place < nearest.Length)
                {
                    nearest[place] = nearest[place - 1];
                }
            }

            if (place < nearest.Length)
            {
                nearest[place] = i;
            }
        }

        return Array.ConvertAll(nearest, i => members[i]);
    }

    private void Pack(ScoredPoint[] members)
    {
        _members = members;
        if (_blocks.Length != VectorBlock.CountFor(members.Length))
        {
            _blocks = [.. members.Chunk(VectorBlock.Lanes).Select(_ => new VectorBlock(box.Dimensions))];
        }

        for (var i = 0; i < members.Length; i++)
        {
            _blocks[i / VectorBlock.Lanes].Write(i % VectorBlock.Lanes, members[i].Point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SquaredDistances(double[] point)
    {
        var free = box.FreeDimensions;
        var inverseUnits = Array.ConvertAll(free, d => 1 / box[d].UnitLength);
        var distances = new double[_blocks.Length * VectorBlock.Lanes];
        for (var block = 0; block < _blocks.Length; block++)
        {
            var rows = _blocks[block].Rows;
            var squares = Vector512<double>.Zero;
            for (var i = 0; i < free.Length; i++)
            {
                var offset = (rows[free[i]] - Vector512.Create(point[free[i]])) * inverseUnits[i];
                squares += offset * offset;
            }

            squares.CopyTo(distances, block * VectorBlock.Lanes);
        }

        return distances;
    }
}
