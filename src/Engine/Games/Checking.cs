using SwarmOrleans.Engine.Local;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Games;

/// <summary>What an agent's check found beside its regret.</summary>
/// <param name="Tolerance">The gain that passes for none.</param>
/// <param name="Room">What the room that is left in its shared relations is worth at their prices. It may gain that much besides.</param>
/// <param name="WouldMove">Whether its choice is better by more than both, or breaks its constraints clearly less.</param>
/// <param name="AcceptsPrices">Whether it would stay, too, if it could pay for the shared relations in place of keeping to them.</param>
[GenerateSerializer, Alias("testimony")]
internal readonly record struct Testimony(
    [property: Id(0)] double Tolerance,
    [property: Id(1)] double Room,
    [property: Id(2)] bool WouldMove,
    [property: Id(3)] bool AcceptsPrices);

/// <summary>
/// The agent searches its whole range for a feasible deviation, with the default portfolio and none of a response's shortcuts.
/// If it has few enough decisions, it tries them all.
/// </summary>
/// <param name="Prices">Of its shared relations, if those are to be checked too.</param>
[GenerateSerializer, Immutable, Alias("checking")]
internal sealed record Checking([property: Id(0)] double[]? Prices = null) : Duty
{
    /// <summary>
    /// The share of a payoff that passes for no gain. Without a smooth variable an agent's decision is exact, so it is less.
    /// </summary>
    private const double Indifference = 1e-6, DiscreteIndifference = 1e-9;

    /// <summary>Shares of a payoff and of a residual's reach that are as exact as a search can be.</summary>
    private const double Rounding = 1e-12, Leeway = 1e-10;

    /// <summary>The search has its evaluations on top of the survey and the landmarks.</summary>
    public static long CostOf(Player player, GameRules rules) => Survey.Cost(player) + 3 + (2 * player.Own.Length) + rules.CheckOf(player);

    public override long Cost(Player player, GameRules rules) => CostOf(player, rules);

    public override IEnumerable<Stage> Perform(Turn turn, Agent agent)
    {
        var (player, box, standing) = (turn.Player, turn.Player.Box, turn.Order.Standing);
        var (survey, near) = (new Survey(player, standing), Neighbourhood.Around(box, standing));
        yield return survey.Take(turn);

        var (strict, tolerance) = (Strict(player, turn.Measures, survey), turn.Rules.Regret ?? Tolerance(turn, survey, agent));
        var priced = Prices is [_, ..] ? Priced(standing, survey, player, strict) : null;
        if (priced is not null && Descent.Suits(near, priced.Goals))
        {
            yield return turn.Run(new Descent(turn.Setup(near, priced, turn.Left), standing), priced, turn.Left / 4);
        }

        var lens = new Lens(player, strict);
        var all = Landmarks.All(box, turn.Left - 1);
        yield return turn.Try((all ?? Landmarks.Corners(box).Concat(Landmarks.Edges(box, standing))).Prepend(standing), lens);
        if (all is null && turn.Left > 0)
        {
            // In a very wide range a search is blind to small steps, so the last of it goes to the best decision's neighbourhood.
            yield return Search(turn, lens, box, box.Smooth.Any(d => survey.Scales[d] < box[d].Width) ? 2 * turn.Left / 3 : turn.Left);
            yield return Search(turn, lens, Neighbourhood.Around(box, lens.Best), turn.Left);
        }

        var room = Market.Waste(Prices ?? [], turn.Measures[(1 + player.OwnConditions)..], player.Conditions[player.OwnConditions..]);
        var wouldMove = lens.FirstScore.IsFeasible
            ? lens.Gain > tolerance + room
            : lens.BestScore.Violation < 0.99 * lens.FirstScore.Violation;
        turn.End(new Reply(lens.Best is [] ? standing : lens.Best)
        {
            Gain = lens.BestScore.IsFeasible ? lens.Gain : 0,
            Testimony = new(tolerance, room, wouldMove, AcceptsPrices: !(priced?.Gain > tolerance)),
        });
    }

    private static Stage Search(Turn turn, Lens lens, Box box, long evaluations)
    {
        var portfolio = new AlgorithmChoice(Algorithms.Auto).Create(turn.Setup(box, lens, evaluations));
        portfolio.Suggest(lens.Best);
        return turn.Run(portfolio, lens, evaluations);
    }

    /// <summary>
    /// It follows the stake where that is the smaller, so that neither tiny payoffs nor a large constant make it lenient.
    /// </summary>
    private static double Tolerance(Turn turn, Survey survey, Agent agent)
    {
        var (size, share) = (Math.Abs(turn.Measures[0]), turn.Player.Box.Smooth is [] ? DiscreteIndifference : Indifference);
        return (share * Math.Min(1 + size, Math.Max(agent.PeakStake, survey.Stakes.Sum()))) + (Rounding * size);
    }

    /// <summary>To use up a constraint's tolerance is no deviation, so a smooth one may miss it by no more than the point does.</summary>
    private static Condition[] Strict(Player player, double[] measures, Survey survey) =>
        [.. player.Conditions.Select((condition, k) =>
        {
            var (excess, isSmooth) = (condition.Excess(measures[k + 1]), player.Box.Smooth.Any(d => survey.Slopes[k + 1][d] != 0));
            var allowed = Math.Max(excess <= condition.Tolerance ? excess : 0, Leeway * survey.Reach(k));
            return isSmooth ? condition with { Tolerance = Math.Min(condition.Tolerance, allowed) } : condition;
        })];

    /// <summary>The prices need hold only nearby, and a pull as strong as the payoff's own curvature keeps the question there.</summary>
    private Lens Priced(double[] standing, Survey survey, Player player, Condition[] strict) => new(player, strict[..player.OwnConditions])
    {
        Tolls = Array.ConvertAll(Prices!, price => new Toll(price)),
        Anchor = standing,
        Pulls = [.. survey.Stakes.Zip(survey.Bends, (stake, bend) => (Tactic.SlightStiffness * stake) + (bend / 2))],
        Scales = survey.Scales,
    };
}
