using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Reports.Simulations;

internal static class SimulationFigures
{
    private const int MostRows = 60;

    /// <summary>As the palette of charts.js has.</summary>
    private const int Colours = 12;

    public static IEnumerable<Figure> Of(Dossier dossier, SimulationReport report) =>
    [
        Map(dossier.On(Topic.Places)),
        Schedule(report),
        Totals(dossier.On(Topic.Totals), report),
        .. dossier.On(Topic.Agents).GroupBy(plot => plot.Group, (kind, fields) => Agents(kind, [.. fields], report)),
    ];

    private static Figure Map(Plot[] places)
    {
        Crowd[] crowds = [.. places.GroupBy(plot => plot.Group, (kind, plots) => plots.ToArray() switch
        {
            [var east, var north, var size] => new Crowd(kind, east.Curves, north.Curves, size.Name, size.Curves),
            [var east, var north] => new Crowd(kind, east.Curves, north.Curves, Size: null, Sizes: null),
            _ => null,
        }).OfType<Crowd>()];
        var sizes = crowds.Where(crowd => crowd.Size is not null)
            .Select(crowd => $" The area of a {crowd.Name} shows its {crowd.Size}, and its halo how it began.");
        return new("Map")
        {
            Map = crowds is [] ? null : new(places[0].X, crowds),
            Caption = $"Move the slider to go through the steps.{string.Concat(sizes)}",
        };
    }

    /// <summary>Of the decisions that are names. Numbers show better as curves.</summary>
    private static Figure Schedule(SimulationReport report) => new(
        "Who does what, and when",
        [.. report.Schedule.Where(stint => stint.Text is not null).GroupBy(stint => stint.Decision, Schedule)])
    {
        Caption = report.ScheduleLeftOut > 0 ? $"The first {report.Schedule.Length:N0} decisions." : "Each agent's choice, step by step.",
    };

    private static Chart Schedule(string decision, IEnumerable<Stint> stints)
    {
        string[] agents = [.. stints.Select(stint => stint.Agent).Distinct().Take(MostRows).Reverse()];

        // A choice has the colour of its position, which is that of its agent on the map.
        var spans = stints.Where(stint => agents.Contains(stint.Agent)).GroupBy(stint => (int)stint.Number % Colours, (colour, alike) =>
            new Trace(Name: "", Look.Spans, [.. alike.Select(stint => (double)Array.IndexOf(agents, stint.Agent))])
            {
                X = [.. alike.Select(stint => stint.FirstStep - 1.0)],
                Ends = [.. alike.Select(stint => (double)stint.LastStep)],
                Texts = [.. alike.Select(stint => $"{stint.Text}\n{stint.Agent}, steps {stint.FirstStep} to {stint.LastStep}")],
                Colour = colour,
            });
        return new(decision, new("step"), new(Title: "", Ticks: agents), [.. spans]) { FollowsMap = true };
    }

    /// <summary>Metrics that end alike, as in _percent, have one unit and share a chart.</summary>
    private static Figure Totals(Plot[] totals, SimulationReport report)
    {
        var metrics = totals.Skip(2).GroupBy(
            plot => plot.Name[(plot.Name.LastIndexOf('_') + 1)..],
            (unit, alike) => alike.ToArray() is [var first, _, ..] several
                ? first with { Name = unit, Curves = Array.ConvertAll(several, plot => plot.Curves[0]) }
                : alike.Single());
        var judged = totals.Take(2).Where((_, i) => i == 0 ? report.Objective is not null : report.Violation > 0);
        return new("Totals", [.. metrics.OrderByDescending(plot => plot.Curves.Length).Concat(judged).Select(Chart)])
        {
            Caption = $"The metrics, and each step's objective.{Thinned(totals, report)}",
        };
    }

    private static Figure Agents(string kind, Plot[] fields, SimulationReport report) =>
        new($"Each {kind}", [.. fields.OrderBy(IsDull).Select(Chart)])
        {
            Caption = $"Its state after each step.{Thinned(fields, report)}"
                + Figure.Sample(fields[0].Curves.Length, fields[0].Among, "agents"),
        };

    /// <summary>It never changes, or the map shows it.</summary>
    private static bool IsDull(Plot field) => field.Name is "east_km" or "north_km" || field.Curves.All(one => one.Y.Min() == one.Y.Max());

    private static Chart Chart(Plot plot) => Pages.Chart.Of(plot, "step", new(plot.Name));

    private static string Thinned(Plot[] plots, SimulationReport report) =>
        plots is [] ? "" : Figure.Sample(plots[0].X.Length, report.Steps, "steps");
}
