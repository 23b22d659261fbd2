namespace SwarmOrleans.Engine.Problems;

/// <summary>All the variables of a problem, as the box that an optimiser searches.</summary>
internal sealed class SearchSpace(IReadOnlyList<Domain> domains)
{
    private readonly int[] _encoded = [.. Enumerable.Range(0, domains.Count).Where(d => domains[d] is not RealDomain)];

    public int Dimensions => domains.Count;

    /// <summary>Whether every coordinate is its variable's own value, and so needs no decoding.</summary>
    public bool IsPlain => _encoded.Length == 0;

    public Interval[] Box() => [.. domains.Select(domain => domain.Interval)];

    public double[] Encode(double[] values) => [.. domains.Zip(values, (domain, value) => domain.Encode(value))];

    /// <summary>Turns points of the box into the variables' values, in place.</summary>
    public void Decode(Block points)
    {
        foreach (var dimension in _encoded)
        {
            domains[dimension].Decode(points, dimension);
        }
    }
}
