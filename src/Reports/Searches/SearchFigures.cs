using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Reports.Searches;

/// <summary>How a search went, and how the objectives respond around its point.</summary>
internal static class SearchFigures
{
    /// <param name="title">What the point is called.</param>
    public static IEnumerable<Figure> Of(Dossier dossier, Point point, string title) =>
    [
        new("Convergence", [.. Convergence(dossier.History, point.Objectives[0].Name)]) { Caption = "The best so far." },
        new("Diversity", [.. Chart(dossier.History, "diversity", row => row.Diversity > 0 ? row.Diversity : null)])
        {
            Caption = "The mean distance of the population from its centre. It falls as the search closes in, and rises at a restart.",
        },
        .. dossier.On(Topic.Response).GroupBy(plot => plot.Group, (objective, plots) => Responses(objective, [.. plots], title)),
    ];

    private static IEnumerable<Chart> Convergence(HistoryRow[] history, string objective)
    {
        double[] Where(bool isFeasible) =>
            Array.ConvertAll(history, row => row.Violation == 0 == isFeasible ? row.Objective ?? double.NaN : double.NaN);

        var isEverInfeasible = history.Any(row => row.Violation > 0);
        Trace[] both = [new("feasible", Look.Line, Where(isFeasible: true)), new("infeasible", Look.Dashes, Where(isFeasible: false))];
        return Chart(history, objective, row => row.Objective).Select(chart => isEverInfeasible ? chart with { Traces = both } : chart)
            .Concat(isEverInfeasible ? Chart(history, "violation", row => row.Violation) : []);
    }

    /// <summary>None without a history.</summary>
    private static IEnumerable<Chart> Chart(HistoryRow[] history, string name, Func<HistoryRow, double?> value)
    {
        var x = Array.ConvertAll(history, row => (double)row.Evaluations);
        var y = Array.ConvertAll(history, row => value(row) ?? double.NaN);
        return history is []
            ? []
            : [new(name, Axis.Fitting("evaluations", x, span: 100), Axis.Fitting(name, y), new Trace(name, Look.Line, y)) { Places = x }];
    }

    /// <summary>A variable that changes nothing is named and not drawn.</summary>
    private static Figure Responses(string objective, Plot[] plots, string point)
    {
        var matters = plots.ToLookup(plot => plot.Curves[0].Y.Distinct().Count() > 1 || plot.Curves[1].Y.Distinct().Count() > 1);
        var (drawn, level) = matters[true].Any() ? (matters[true], matters[false].Select(plot => plot.Name).ToArray()) : (plots, []);
        string?[] caption =
        [
            $"One variable moves, and the others stay at the {point}, which is the diamond.",
            plots.Any(plot => plot.Curves[1].Y.Any(double.IsFinite)) ? "Where the line is dashed, a constraint is broken." : null,
            level is [] ? null : $"It is level in {Wording.List(level)}.",
            plots.Length < plots[0].Among ? $"Tried for {plots.Length} of {plots[0].Among:N0} variables." : null,
        ];
        return new($"How {objective} responds to each variable", [.. drawn.Select(Response)])
        {
            IsGrid = true,
            Caption = string.Join(' ', caption.OfType<string>()),
        };
    }

    /// <summary>The dashes go all the way, under the line, so that the two meet.</summary>
    private static Chart Response(Plot plot)
    {
        var (feasible, infeasible, isChoice) = (plot.Curves[0].Y, plot.Curves[1].Y, plot.Ticks is not null);
        double[] x = isChoice ? [.. plot.X.Select((_, i) => (double)i)] : plot.X, all = [.. feasible.Zip(infeasible, double.MaxNumber)];
        return new(
            plot.Name,
            new(plot.Name, plot.IsLogarithmic, plot.Ticks),
            new(Title: ""),
            new("", Look.Dashes, all) { Colour = 1 },
            new("", Look.Line, feasible) { Colour = 0 },
            new("", Look.Star, [all[plot.Mark]]) { X = [x[plot.Mark]], Colour = 0 })
        {
            Places = x,
        };
    }
}
