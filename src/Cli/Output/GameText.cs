using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Output;

/// <summary>A game's result for people to read.</summary>
internal static class GameText
{
    private const int MostOthers = 5;

    public static IEnumerable<string> Of(Equilibrium game)
    {
        var profile = game.Profile;
        var prices = profile.Prices.Select(price => $"price {Number(price)}").Concat(profile.Constraints.Select(_ => ""));
        return
        [
            .. ResultText.Paragraph([.. Headline(game)]),
            .. Agents(profile, game.Cooperative),
            .. Variables("Variables", profile),
            .. ResultText.Section("Outputs", profile.Outputs.Select(output => new[] { output.Name, Number(output.Value) })),
            .. ResultText.Section("Constraints", profile.Constraints.Zip(prices, string[] (rule, price) =>
                [.. ResultText.Row(rule), price, rule.Violation > 0 ? "broken" : ""])),
            .. game.Others.Take(MostOthers).SelectMany((other, i) =>
                Variables($"Equilibrium {i + 2}, from {Wording.Count(other.Starts, "start")}", other)),
            .. ResultText.Paragraph(game.Others is [] ? [] : ["--json and --out give every equilibrium with its payoffs."]),
            .. game.Cooperative is { } best ? Variables($"Cooperative optimum{(best.Violation == 0 ? "" : " (infeasible)")}", best) : [],
        ];
    }

    private static IEnumerable<string> Headline(Equilibrium game)
    {
        var (profile, rounds) = (game.Profile, game.Rounds == 0 ? "" : $" after {Wording.Count(game.Rounds, "round")}");
        var starts = Wording.Count(profile.Starts, "start");
        return new[]
        {
            game.Certified ? $"Certified equilibrium{rounds}: no agent found a profitable deviation."
                : game.Outcome is null ? $"Where the agents stand{rounds}; it has not been checked."
                : $"No certified equilibrium{rounds}: {game.Reason}.",
            profile.Variational == false ? "No common prices support it, so the shared constraints may allow many others like it." : null,
            game.Others is not [] ? $"It is the first of {1 + game.Others.Length:N0} that were found, and {starts} led to it."
                : profile.Starts > 1 ? $"{starts} led to it, and none to another."
                : null,
        }.OfType<string>();
    }

    private static IEnumerable<string> Agents(Profile profile, Profile? cooperative) => ResultText.Section("Agents",
    [
        ["name", "objective", "regret", cooperative is null ? "" : "if all cooperate"],
        .. profile.Agents.Select(string[] (agent, i) =>
        [
            agent.Name,
            Number(agent.Objective),
            agent.Regret is { } regret ? $"{regret:g2}" : "-",
            cooperative is null ? "" : Number(cooperative.Agents[i].Objective),
        ]),
    ]);

    private static IEnumerable<string> Variables(string heading, Profile profile) =>
        ResultText.Section(heading, profile.Variables.SelectMany(ResultText.Rows));

    private static string Number(double? value) => value is { } number ? ResultText.Number(number) : "-";
}
