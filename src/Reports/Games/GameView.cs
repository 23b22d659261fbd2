using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Games;

internal sealed class GameView(JobStatus job, Equilibrium game) : View(job)
{
    /// <summary>The outcome says more.</summary>
    public override string? StopRule => null;

    public override string? Complaint => game.Reason is { } reason ? $"has no certified equilibrium: {reason}" : null;

    public override string[] Objectives => [];

    public override IEnumerable<object?[]> Rows =>
    [
        ["job", "certified", CsvTables.Truth(game.Certified)],
        ["job", "outcome", game.Outcome],
        ["job", "violation", game.Profile.Violation],
        .. game.Profile.Agents.Select(object?[] (agent) => ["objective", agent.Name, agent.Objective]),
        .. game.Profile.Agents.Select(object?[] (agent) => ["regret", agent.Name, agent.Regret]),
        .. CsvTables.Rows(game.Profile.Variables),
        .. CsvTables.Rows("output", game.Profile.Outputs),
        .. game.Profile.Prices.Select(object?[] (price, k) =>
            ["price", game.Profile.Constraints.ElementAtOrDefault(k)?.Title ?? $"constraint {k + 1}", price]),
    ];

    public override IEnumerable<Passage> Describe() => GameText.Of(game);

    public override void Write(Utf8JsonWriter json) => GameJson.Write(json, game);

    public override IEnumerable<ResultFile> Files(IArchive archive) =>
    [
        OfEachPoint("agents", ["agent", "objective", "regret"], profile =>
            profile.Agents.Select(object?[] (agent) => [agent.Name, agent.Objective, agent.Regret])),
        OfEachPoint("decisions", ["variable", "value"], profile =>
            CsvTables.Elements(profile.Variables).Select(object?[] (element) => [element.Name, element.Value])),
    ];

    public override IEnumerable<Figure> Figures(Dossier dossier) => GameFigures.Of(dossier, game);

    private ResultFile OfEachPoint(string name, string[] header, Func<Profile, IEnumerable<object?[]>> rows) => ResultFile.Csv(name, () =>
    [
        ["point", .. header],
        .. game.Profiles.SelectMany((profile, i) =>
            rows(profile).Select(object?[] (row) => [i > game.Others.Length ? "cooperative" : $"{i + 1}", .. row])),
    ]);
}
