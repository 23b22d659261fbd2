namespace SwarmOrleans.Contracts;

/// <summary>All that a job's page and report show. Its size has a bound, however long the job has run.</summary>
/// <param name="Text">The problem file, or the start of a long one.</param>
[GenerateSerializer, Immutable, Alias("dossier")]
internal sealed record Dossier(
    [property: Id(0)] JobStatus Job,
    [property: Id(1)] HistoryRow[] History,
    [property: Id(2)] string Text,
    [property: Id(3)] Plot[] Plots)
{
    public Plot[] On(Topic topic) => Array.FindAll(Plots, plot => plot.Topic == topic);
}

internal enum Topic
{
    /// <summary>An objective along one variable, where the constraints hold and where they do not.</summary>
    Response,

    /// <summary>Of a game, by round.</summary>
    Decisions,
    Regrets,
    Prices,

    /// <summary>A simulation's objective, violation or metric, by step.</summary>
    Totals,

    /// <summary>A field of some agents of one kind, by step.</summary>
    Agents,

    /// <summary>The same of many agents and fewer steps, for a map: east, north and then any size.</summary>
    Places,
}

/// <summary>Curves over the same places.</summary>
/// <param name="Group">The objective, or the kind of agent.</param>
/// <param name="Name">The variable, or the field.</param>
[GenerateSerializer, Immutable, Alias("plot")]
internal sealed record Plot(
    [property: Id(0)] Topic Topic,
    [property: Id(1)] string Group,
    [property: Id(2)] string Name,
    [property: Id(3)] double[] X,
    [property: Id(4)] Curve[] Curves)
{
    /// <summary>Of a response, how many variables there are in all; of any other, how many curves.</summary>
    [Id(5)] public long Among { get; init; }

    /// <summary>What to show in place of the X, if they are choices.</summary>
    [Id(6)] public string[]? Ticks { get; init; }

    /// <summary>The position among the X of the point that was found.</summary>
    [Id(7)] public int Mark { get; init; }

    [Id(8)] public bool IsLogarithmic { get; init; }
}

/// <param name="Y">NaN where it has no value.</param>
[GenerateSerializer, Immutable, Alias("curve")]
internal sealed record Curve([property: Id(0)] string Name, [property: Id(1)] double[] Y);

internal static class Sampling
{
    /// <summary>Up to so many positions among all, evenly spaced from the first to the last.</summary>
    public static int[] Spaced(int all, int most) =>
        [.. Enumerable.Range(0, Math.Min(all, most)).Select(i => all <= most ? i : (int)((long)i * (all - 1) / Math.Max(1, most - 1)))];
}
