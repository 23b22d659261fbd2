using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Reports.Pages;

/// <summary>Charts under one title. It goes into the page as JSON, and charts.js has the same types and draws it.</summary>
/// <param name="Charts">One is shown at a time, unless they are a grid.</param>
internal sealed record Figure(string Title, params Chart[] Charts)
{
    /// <summary>The default encoder leaves no &lt; or &amp; as it is, so the JSON cannot end its script element.</summary>
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new ShortNumbers() },
    };

    [JsonIgnore] public string? Caption { get; init; }

    [JsonIgnore] public bool IsWide { get; init; }

    public bool IsGrid { get; init; }

    /// <summary>What to show for each thing that can be picked.</summary>
    [JsonIgnore] public Html[] Picks { get; init; } = [];

    /// <summary>Until the reader picks another.</summary>
    public int? Picked { get; init; }

    /// <summary>Drawn in place of charts.</summary>
    public Atlas? Map { get; init; }

    /// <summary>For a caption, if not all are shown.</summary>
    public static string Sample(int shown, long all, string things) => shown < all ? $" Shown for {shown:N0} of {all:N0} {things}." : "";

    public Html ToHtml() => Html.If(Map is not null || Charts is not [], $"""
        <figure id="figure {Title}" class="card{(IsWide || IsGrid ? " wide" : "")}">
        <figcaption><h2>{Title}</h2><p class="quiet">{Caption}</p></figcaption>
        <script type="application/json">{Html.Trusted(JsonSerializer.Serialize(this, Json))}</script>
        {Html.Each(Picks, pick => $"<template>{pick}</template>")}
        </figure>
        """);

    /// <summary>More digits than a chart can tell apart would double the page. What is not finite is a gap.</summary>
    private sealed class ShortNumbers : JsonConverter<double[]>
    {
        public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
        {
            // Numbers that lie close together, far from 0, differ only in their later digits.
            double[] finite = [.. value.Where(double.IsFinite).DefaultIfEmpty()];
            var format = finite.Max() - finite.Min() > finite.Max(Math.Abs) / 1_000 ? "g8" : "r";
            var numbers = value.Select(number => double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "null");
            writer.WriteRawValue($"[{string.Join(',', numbers)}]");
        }
    }
}

internal sealed record Chart(string Name, Axis X, Axis Y, params Trace[] Traces)
{
    /// <summary>The X of every trace that has none of its own.</summary>
    public double[]? Places { get; init; }

    /// <summary>Whether it marks the step that the map shows.</summary>
    public bool FollowsMap { get; init; }

    public static Chart Of(Plot plot, string x, Axis y) =>
        new(plot.Name, new(x), y, Array.ConvertAll(plot.Curves, curve => new Trace(curve.Name, Look.Line, curve.Y))) { Places = plot.X };
}

/// <param name="Ticks">Names for the values 0, 1, 2 and so on.</param>
internal sealed record Axis(string Title, bool IsLog = false, string[]? Ticks = null)
{
    /// <summary>Logarithmic if the values span several powers of ten. There a 0 is a gap, so few may be.</summary>
    public static Axis Fitting(string title, IEnumerable<double> values, double span = 1_000)
    {
        double[] all = [.. values.Where(double.IsFinite)], positive = Array.FindAll(all, value => value > 0);
        return new(title, IsLog: 2 * positive.Length > all.Length && all.Min() >= 0 && positive.Max() > span * positive.Min());
    }
}

internal enum Look
{
    Line,
    Dashes,
    Dots,

    /// <summary>A point that stands out.</summary>
    Star,
    Bars,

    /// <summary>Level bars, from each X to its end.</summary>
    Spans,

    /// <summary>Faint lines through dots.</summary>
    Strands,
}

internal sealed record Trace(string Name, Look Look, double[] Y)
{
    public double[]? X { get; init; }

    public double[]? Ends { get; init; }

    /// <summary>Its place in the palette; by default, its place among the traces.</summary>
    public int? Colour { get; init; }

    /// <summary>For each point, to show when it is pointed at.</summary>
    public string[]? Texts { get; init; }

    /// <summary>For each point, which of the figure's picks it stands for.</summary>
    public int[]? Picks { get; init; }

    /// <summary>A third value of each point, shown as its colour.</summary>
    public Curve? Shades { get; init; }
}

/// <summary>Where agents are at each of some steps.</summary>
internal sealed record Atlas(double[] Steps, Crowd[] Crowds);

/// <summary>Agents of one kind. Each has a curve of each sort.</summary>
/// <param name="Size">The name of the field that <paramref name="Sizes"/> has. Without one, they are drawn with their tracks.</param>
internal sealed record Crowd(string Name, Curve[] East, Curve[] North, string? Size, Curve[]? Sizes);
