namespace SwarmOrleans.Engine.Teams;

/// <summary>Carries out commissions one after another, in short steps, on the caller's thread.</summary>
internal sealed class Delegation(IMakeup makeup, Commission[] commissions)
{
    private readonly List<Harvest> _harvests = [];
    private ICoordinator? _coordinator;

    /// <summary>Null until all are done.</summary>
    public Harvest[]? Step()
    {
        if ((_coordinator ??= makeup.Coordinate(commissions[_harvests.Count])).Step() is { } harvest)
        {
            _harvests.Add(harvest);
            _coordinator = null;
        }

        return _harvests.Count == commissions.Length ? [.. _harvests] : null;
    }
}
