namespace SwarmOrleans.Language.Sources;

/// <summary>A decoded file, with lines that end in a line feed alone.</summary>
/// <param name="Name">The file as the user named it, for messages.</param>
internal sealed record SourceText(string Name, string Text)
{
    public Place At(int offset) => new(this, Math.Clamp(offset, 0, Text.Length));

    /// <summary>Where a line starts, counting lines from 1.</summary>
    public Place AtLine(int line)
    {
        var offset = 0;
        while (--line > 0 && Text.IndexOf('\n', offset) is >= 0 and var end)
        {
            offset = end + 1;
        }

        return At(offset);
    }
}

/// <summary>One character of a file.</summary>
internal readonly record struct Place(SourceText Source, int Offset)
{
    public int Line => Before.Count('\n') + 1;

    public int Column => Offset - Before.LastIndexOf('\n');

    public string LineText
    {
        get
        {
            var end = Source.Text.IndexOf('\n', Offset);
            return Source.Text[(Offset - Column + 1)..(end < 0 ? Source.Text.Length : end)];
        }
    }

    private ReadOnlySpan<char> Before => Source.Text.AsSpan(0, Offset);

    public ProblemException Error(string cause) => new(cause, this);

    public override string ToString() => $"{Source.Name}:{Line}:{Column}";
}
