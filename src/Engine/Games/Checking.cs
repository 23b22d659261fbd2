using SwarmOrleans.Engine.Local;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Games;

/// <summary>What an agent's check found beside its regret.</summary>
/// <param name="Tolerance">The gain that passes for none.</param>
/// <param name="WouldMove">Whether its choice is better by more than that, or breaks its constraints clearly less.</param>
/// <param name="AcceptsPrices">Whether it would stay, too, if it could pay for the shared relations in place of keeping to them.</param>
[GenerateSerializer, Alias("testimony")]
internal readonly record struct Testimony(
    [property: Id(0)] double Tolerance, [property: Id(1)] bool WouldMove, [property: Id(2)] bool AcceptsPrices);

/// <summary>
/// The agent searches its whole range for a feasible deviation, with the default portfolio and none of a response's shortcuts.
/// If it has few enough decisions, it tries them all.
/// </summary>
/// <param name="Prices">Of its shared relations, if those are to be checked too.</param>
[GenerateSerializer, Immutable, Alias("checking")]
internal sealed record Checking([property: Id(0)] double[]? Prices = null) : Duty
{
    /// <summary>The share of a payoff that passes for no gain.</summary>
    private const double Indifference = 1e-6;

    /// <summary>Shares of a range, of a payoff and of a residual's reach that are as exact as a search can be.</summary>
    private const double Nudge = 1e-8, Rounding = 1e-12, Leeway = 1e-10;

    public override long Cost(Player player, GameRules rules) => rules.CheckOf(player);

    public override IEnumerable<Stage> Perform(Turn turn, Agent agent)
    {
        var (player, box, standing) = (turn.Player, turn.Player.Box, turn.Order.Standing);
        var survey = new Survey(player, standing);
        yield return survey.Take(turn);

        var strict = Strict(player, turn.Measures, survey);
        var (tolerance, acceptsPrices) = (turn.Rules.Regret ?? Tolerance(turn.Measures[0], survey, agent), true);
        if (Prices is [_, ..] && Priced(standing, survey, player, strict) is var priced)
        {
            yield return turn.Try([standing], priced);
            if (Descent.Suits(box, priced.Goals))
            {
                yield return turn.Run(new Descent(turn.Setup(box, priced, turn.Left), standing), priced, turn.Left / 4);
            }

            acceptsPrices = priced.Gain <= tolerance;
        }

        var lens = new Lens(player, strict);
        var all = Landmarks.All(box, turn.Left - 1);
        yield return turn.Try([standing, .. all ?? [.. Landmarks.Corners(box), .. Landmarks.Edges(box, standing)]], lens);
        if (all is null && turn.Left > 0)
        {
            var portfolio = new AlgorithmChoice(Algorithms.Auto).Create(turn.Setup(box, lens, turn.Left));
            portfolio.Suggest(standing);
            yield return turn.Run(portfolio, lens, turn.Left);
        }

        var wouldMove = lens.FirstScore.IsFeasible ? lens.Gain > tolerance : lens.BestScore.Violation < 0.99 * lens.FirstScore.Violation;
        turn.End(new Reply(lens.Best is [] ? standing : lens.Best)
        {
            Gain = lens.BestScore.IsFeasible ? lens.Gain : 0,
            Testimony = new(tolerance, wouldMove, acceptsPrices),
        });
    }

    /// <summary>
    /// It follows the stake where that is the smaller, so that neither tiny payoffs nor a large constant make it lenient.
    /// </summary>
    private static double Tolerance(double cost, Survey survey, Agent agent) =>
        (Indifference * Math.Min(1 + Math.Abs(cost), Math.Max(agent.PeakStake, survey.Stakes.Sum())))
        + (Nudge * survey.Slopes[0].Sum(Math.Abs)) + (Rounding * Math.Abs(cost));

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
    };
}
