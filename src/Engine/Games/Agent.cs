using SwarmOrleans.Engine.Games.Literal;

namespace SwarmOrleans.Engine.Games;

/// <summary>What a player keeps between its turns.</summary>
[GenerateSerializer, Alias("agent")]
internal sealed class Agent
{
    private const long OverheadBytes = 400;

    /// <summary>A variable that has no effect just now is held as if it had this share of the largest.</summary>
    private const double LeastStake = 1e-3;

    [Id(0)] public long Turns { get; set; }

    /// <summary>Its last response.</summary>
    [Id(1)] public double[]? Incumbent { get; set; }

    /// <summary>About how much each variable, over its whole range, changes the payoff. All its scales derive from these.</summary>
    [Id(2)] public double[] Stakes { get; private set; } = [];

    /// <summary>The most that it has ever had at stake. At a mixed equilibrium it has nothing.</summary>
    [Id(3)] public double PeakStake { get; private set; }

    /// <summary>Under the paper's method.</summary>
    [Id(4)] public Brood? Brood { get; set; }

    public static long Bytes(Player player, GameRules rules) => OverheadBytes
        + (sizeof(double) * player.Own.Length * (rules.Method == GameMethod.Paper ? 4 + Brood.Vectors(player) : 2L));

    /// <param name="kept">The share of the earlier stakes that still holds.</param>
    public void Reassess(double[] stakes, double kept)
    {
        var (earlier, least) = (Stakes, LeastStake * stakes.Max());
        Stakes = [.. stakes.Select((stake, d) => Math.Max(Math.Max(stake, least), kept * earlier.ElementAtOrDefault(d)))];
        PeakStake = Math.Max(PeakStake, stakes.Sum());
    }
}
