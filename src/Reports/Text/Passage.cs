namespace SwarmOrleans.Reports.Text;

/// <summary>A part of a text for people, which a terminal and a page each set in their own way.</summary>
internal abstract record Passage
{
    /// <summary>Whether a page does without it: it tells what to type, or what a figure shows better.</summary>
    public bool IsForTerminal { get; init; }
}

/// <summary>A paragraph. One without lines is left out.</summary>
internal sealed record Note(params string?[] Lines) : Passage
{
    public bool IsWarning { get; init; }

    public static Note Hint(string? line) => new(line) { IsForTerminal = true };

    public static Note Warning(params string?[] lines) => new(lines) { IsWarning = true };
}

/// <summary>A table under a heading. One without rows is left out, and so is a row that is null.</summary>
/// <param name="LeftOut">How many more rows there would be.</param>
internal sealed record Section(string Heading, IEnumerable<string[]?> Rows, long LeftOut = 0) : Passage
{
    public string[]? Header { get; init; }

    /// <summary>The first rows, and how many more there are.</summary>
    public (string[][] Rows, long More) First(int most)
    {
        var rows = Rows.OfType<string[]>();
        string[][] first = [.. rows.Take(most)];
        return (first, LeftOut + (first.Length < most ? 0 : rows.Count() - most));
    }
}
