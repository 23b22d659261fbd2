using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// A search with empty memory on either side of it. A core fetches some kilobytes ahead of what it reads, so two small searches that
/// lie side by side take each other's cache lines, and each then runs at two thirds of its speed. The collector keeps objects in
/// their order, so a search that is built in one go between two margins stays between them.
/// </summary>
internal sealed record Berth(byte[] Before, Search Search, byte[] After)
{
    private const int MarginBytes = 8 << 10;

    /// <summary>A larger search has little of itself near its edges, and would hold up others while it is built.</summary>
    private const int LargestBytes = 4 << 20;

    private static readonly Lock Building = new();

    public static Berth For(Problem problem, Func<Search> build)
    {
        if (problem.Plan.StateBytes > LargestBytes)
        {
            return new([], build(), []);
        }

        // Searches share the compiled code, so it belongs outside the margins.
        _ = problem.Model.Compiled;
        lock (Building)
        {
            return new(new byte[MarginBytes], build(), new byte[MarginBytes]);
        }
    }
}
