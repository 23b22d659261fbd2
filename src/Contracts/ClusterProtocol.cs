using System.Globalization;

namespace SwarmOrleans.Contracts;

/// <summary>
/// Numbers the ways in which releases call their grains and store their jobs. Processes may share a cluster if their
/// numbers differ by at most one. Release 0.1.0 counts as 0, so no later release may share a cluster with it.
/// </summary>
public static class ClusterProtocol
{
    /// <summary>
    /// Raise it in each release that changes a grain's interface, a stored type, or the course of a search.
    /// </summary>
    private const int OfThisRelease = 2;

    /// <summary>
    /// The tests of upgrades set another number in the runtime's configuration, to act as another release.
    /// </summary>
    public static int Current { get; } =
        AppContext.GetData("SwarmOrleans.ClusterProtocol") is string number
            ? int.Parse(number, CultureInfo.InvariantCulture)
            : OfThisRelease;
}
