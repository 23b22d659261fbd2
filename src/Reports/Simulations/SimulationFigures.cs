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
        .. dossier.On(Topic.Agents).GroupBy(plot => plot.Group)
            .Select(fields => Agents(fields.Key, [.. fields], dossier.On(Topic.Places), report)),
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
        var samples = places.DistinctBy(plot => plot.Group)
            .Select(plot => Figure.Sample(plot.Curves.Length, plot.Among, $"of the kind {plot.Group}"));
        return new("Map")
        {
            Map = crowds is [] ? null : new(places[0].X, crowds),
            Caption = $"Move the slider to go through the steps.{string.Concat(sizes)}{string.Concat(samples)}",
        };
    }

    /// <summary>Of the decisions that are names. Numbers show better as curves.</summary>
    private static Figure Schedule(SimulationReport report)
    {
        var named = Array.FindAll(report.Schedule, stint => stint.Text is not null);
        var agents = named.DistinctBy(stint => stint.Agent).Count();
        return new("Who does what, and when", [.. named.GroupBy(stint => stint.Decision, Schedule)])
        {
            Caption = $"Each agent's choice, step by step.{Figure.Sample(Math.Min(agents, MostRows), agents, "agents")}"
                + (report.ScheduleLeftOut > 0 ? $" It ends after the first {report.Schedule.Length:N0} decisions." : ""),
        };
    }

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

    /// <summary>Percentages share a chart.</summary>
    private static Figure Totals(Plot[] totals, SimulationReport report)
    {
        var shares = totals.ToLookup(plot => plot.Name.EndsWith("_percent", StringComparison.Ordinal));
        var joint = shares[true].Take(1)
            .Select(first => first with { Name = "percent", Curves = [.. shares[true].Select(one => one.Curves[0])] });
        return new("Totals", [.. joint.Concat(shares[false]).Select(Chart)])
        {
            Caption = $"The metrics, and each step's objective.{Thinned(totals, report)}",
        };
    }

    /// <summary>A field that never changes, or by which the map places its agents, comes last.</summary>
    private static Figure Agents(string kind, Plot[] fields, Plot[] places, SimulationReport report)
    {
        var placing = places.Where(plot => plot.Group == kind).Take(2).Select(plot => plot.Name);
        bool IsDull(Plot field) => placing.Contains(field.Name) || field.Curves.All(curve => curve.Y.Min() == curve.Y.Max());

        return new($"Each {kind}", [.. fields.OrderBy(IsDull).Select(Chart)])
        {
            Caption = $"Its state after each step.{Thinned(fields, report)}"
                + Figure.Sample(fields[0].Curves.Length, fields[0].Among, "agents"),
        };
    }

    private static Chart Chart(Plot plot) => Pages.Chart.Of(plot, "step", new(plot.Name));

    private static string Thinned(Plot[] plots, SimulationReport report) =>
        plots is [] ? "" : Figure.Sample(plots[0].X.Length, report.Steps, "steps");
}
