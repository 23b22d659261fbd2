using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Reports.Games;

internal static class GameFigures
{
    private const int MostBars = 50;

    public static IEnumerable<Figure> Of(Dossier dossier, Equilibrium game) =>
    [
        ByRound(dossier.On(Topic.Decisions), "Decisions", "decision", "What each agent has announced, through any restarts too."),
        ByRound(dossier.On(Topic.Regrets), "Regret", "regret", "What each agent could gain by its best response, until none can."),
        ByRound(dossier.On(Topic.Prices), "Prices", "price", "What each shared constraint charges for a unit of its use."),
        Payoffs(game),
    ];

    private static Figure ByRound(Plot[] plots, string title, string quantity, string caption)
    {
        var charts = plots.Where(plot => plot.Curves.Any(curve => curve.Y.Any(double.IsFinite))).Select(plot => Chart.Of(
            plot, "round", plot.Topic == Topic.Regrets ? Axis.Fitting(quantity, plot.Curves.SelectMany(curve => curve.Y)) : new(quantity)));
        return new(title, [.. charts])
        {
            Caption = caption + (plots is [var all] ? Figure.Sample(all.Curves.Length, all.Among, $"{quantity}s") : ""),
        };
    }

    private static Figure Payoffs(Equilibrium game)
    {
        var (agents, seats) = (game.Profile.Agents, Sampling.Spaced(game.Profile.Agents.Length, MostBars));
        Trace Bars(string name, Profile profile) =>
            new(name, Look.Bars, Array.ConvertAll(seats, seat => profile.Agents[seat].Objective ?? double.NaN));

        var own = Bars(game.Certified ? "at the equilibrium" : "as it stands", game.Profile);
        var chart = new Chart(
            "objective",
            new(Title: "", Ticks: Array.ConvertAll(seats, seat => agents[seat].Name)),
            new("objective"),
            game.Cooperative is { } together ? [own, Bars("if all cooperate", together)] : [own])
        {
            Places = [.. seats.Select((_, i) => (double)i)],
        };
        return new("Payoffs", chart)
        {
            Caption = $"Each agent's own objective.{Figure.Sample(seats.Length, agents.Length, "agents")}",
        };
    }
}
