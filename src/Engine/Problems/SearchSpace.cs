using System.Runtime.Intrinsics;

namespace SwarmOrleans.Engine.Problems;

/// <summary>All the variables of a problem, as the box that an optimiser searches.</summary>
internal sealed class SearchSpace(IReadOnlyList<Domain> domains)
{
    private readonly int[] _encoded = [.. Enumerable.Range(0, domains.Count).Where(d => domains[d] is not RealDomain)];

    public int Dimensions => domains.Count;

    /// <summary>Whether every coordinate is its variable's own value, and so needs no decoding.</summary>
    public bool IsPlain => _encoded.Length == 0;

    public Box Box { get; } = new(
        [.. domains.Select(domain => domain.Interval)],
        [.. domains.Index().Where(one => one.Item is PermutationDomain { Place: 0 })
            .Select(one => new KeyRange(one.Index, ((PermutationDomain)one.Item).Size))]);

    public double[] Encode(double[] values)
    {
        var point = new double[values.Length];
        for (var d = 0; d < values.Length; d++)
        {
            domains[d].Encode(values[d], point, d);
        }

        return point;
    }

    /// <summary>Some point that the variables can take, in their own values.</summary>
    public double[] AnyValues()
    {
        var points = new Block(Dimensions);
        for (var d = 0; d < Dimensions; d++)
        {
            points.Rows[d] = Vector512.Create(Box[d].Low);
        }

        Decode(points);
        return points.Point(0);
    }

    /// <summary>Turns points of the box into the variables' values, in place.</summary>
    public void Decode(Block points)
    {
        foreach (var dimension in _encoded)
        {
            domains[dimension].Decode(points, dimension);
        }
    }
}
