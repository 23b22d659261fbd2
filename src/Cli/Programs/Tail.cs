namespace SwarmOrleans.Cli.Programs;

/// <summary>The last lines of a program's output, within a bound.</summary>
internal sealed class Tail
{
    private const int MostLines = 12;
    private const int LongestLine = 400;
    private const int MostCharacters = 1200;

    private readonly Queue<string> _lines = [];

    public bool IsEmpty => _lines.Count == 0;

    public void Add(string line)
    {
        if (string.IsNullOrWhiteSpace(line))
        {
            return;
        }

        lock (_lines)
        {
            _lines.Enqueue(line.Length <= LongestLine ? line : $"{string.Concat(line.EnumerateRunes().Take(LongestLine))}...");
            while (_lines.Count > MostLines || _lines.Sum(kept => kept.Length) > MostCharacters)
            {
                _lines.Dequeue();
            }
        }
    }

    public void Clear()
    {
        lock (_lines)
        {
            _lines.Clear();
        }
    }

    /// <summary>The lines, indented under a heading; nothing if there are none.</summary>
    public string Under(string heading)
    {
        lock (_lines)
        {
            return _lines.Count == 0 ? "" : $"\n{heading}:{string.Concat(_lines.Select(line => $"\n  {line}"))}";
        }
    }
}
