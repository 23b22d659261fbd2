using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

/// <summary>A front whose points can be picked: in the plane of two objectives, and as parallel coordinates.</summary>
internal sealed class FrontFigure
{
    /// <summary>Of the points that are shown, and of their objectives in all.</summary>
    private const int MostPoints = 1_000, MostValues = 4_000;

    /// <summary>Of each table, for all points together.</summary>
    private const int MostRows = 10_000;

    private readonly Front _front;
    private readonly int[] _shown;
    private readonly string[] _names;

    private FrontFigure(Front front)
    {
        (_front, _names) = (front, Array.ConvertAll(front.Points[0].Objectives, objective => objective.Name));
        _shown = [.. Sampling.Spaced(front.Points.Length, Math.Min(MostPoints, MostValues / _names.Length))
            .Union([front.Compromise]).Order()];
    }

    /// <param name="describe">The point at a position.</param>
    public static Figure Of(Front front, Func<int, IEnumerable<Passage>> describe)
    {
        var figure = new FrontFigure(front);
        var (shown, planes) = (figure._shown, Enumerable.Range(1, figure._names.Length - 1).Select(figure.Plane));
        Chart[] charts = figure._names.Length switch
        {
            2 => [.. planes],
            3 => [.. planes, figure.Parallel()],
            _ => [figure.Parallel(), .. planes],
        };
        return new("Front", charts)
        {
            IsWide = true,
            Caption = "No point is better than another in every objective, and the compromise is the nearest to the best in each. "
                + $"Pick one to see it.{Figure.Sample(shown.Length, front.Points.Length, "points")}",
            Picked = Array.IndexOf(shown, front.Compromise),
            Picks = Array.ConvertAll(shown, Html (place) => $"""
                <h3>Point {place + 1} of {front.Points.Length:N0}{(place == front.Compromise ? ", the compromise" : "")}</h3>
                {Passages.Inline([.. describe(place)], MostRows / Math.Max(shown.Length, 50))}
                """),
        };
    }

    private double[] Values(int objective) => Array.ConvertAll(_shown, place => _front.Points[place].Objectives[objective].Value);

    private string Label(int place, int[] objectives) =>
        $"point {place + 1}{string.Concat(objectives.Select(k => $"\n{_names[k]}: {_front.Points[place].Objectives[k].Value:g6}"))}";

    /// <summary>The first objective against another. Of three, the third is the colour.</summary>
    private Chart Plane(int other) => new(
        $"{_names[other]} against {_names[0]}",
        new(_names[0]),
        new(_names[other]),
        new Trace(Name: "", Look.Dots, Values(other))
        {
            X = Values(0),
            Texts = Array.ConvertAll(_shown, place => Label(place, _names.Length == 3 ? [0, 1, 2] : [0, other])),
            Picks = [.. _shown.Select((_, pick) => pick)],
            Shades = _names.Length == 3 ? new(_names[3 - other], Values(3 - other)) : null,
        });

    /// <summary>One trace holds all points, with a gap after each.</summary>
    private Chart Parallel()
    {
        double[][] columns = [.. _names.Select((_, k) => Values(k))];
        var ranges = Array.ConvertAll(columns, values => (Least: values.Min(), Most: values.Max()));
        (int Pick, int K)[] cells = [.. _shown.SelectMany((_, pick) => Enumerable.Range(0, _names.Length + 1).Select(k => (pick, k)))];
        double Height(int pick, int k) => k == _names.Length ? double.NaN
            : ranges[k].Most > ranges[k].Least ? (columns[k][pick] - ranges[k].Least) / (ranges[k].Most - ranges[k].Least)
            : 0.5;

        return new(
            "parallel coordinates",
            new(Title: "", Ticks: [.. _names.Zip(ranges, (name, range) => $"{name}\n{range.Least:g3} to {range.Most:g3}")]),
            new(Title: "", Ticks: ["least", "most"]),
            new Trace(Name: "", Look.Strands, Array.ConvertAll(cells, cell => Height(cell.Pick, cell.K)))
            {
                X = Array.ConvertAll(cells, cell => (double)Math.Min(cell.K, _names.Length - 1)),
                Picks = Array.ConvertAll(cells, cell => cell.Pick),
                Texts = Array.ConvertAll(cells, cell => cell.K == _names.Length ? "" : Label(_shown[cell.Pick], [cell.K])),
            });
    }
}
