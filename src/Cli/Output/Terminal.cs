using System.Text;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Cli.Output;

/// <summary>Results go to standard output and all else to standard error, as lines in which no text can act as a command.</summary>
internal static class Terminal
{
    private const int MostRows = 50;

    static Terminal() => Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static void Print(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.Out.WriteLine(Words.Harmless(line));
        }
    }

    /// <summary>With an empty line between any two.</summary>
    public static void Print(params IEnumerable<Passage> passages) =>
        Print(passages.Select(Lines).Where(lines => lines is not []).SelectMany(lines => lines.Prepend("")).Skip(1));

    public static void Say(string line) => Console.Error.WriteLine(Words.Harmless(line));

    public static void Error(string message) => SayInLines($"error: {message}");

    public static void Warn(string message) => SayInLines($"warning: {message}");

    /// <summary>Lines whose cells stand in columns.</summary>
    public static IEnumerable<string> Columns(IEnumerable<string[]> rows, string indent = "")
    {
        var all = rows.ToArray();
        var widths = new int[all.Select(row => row.Length).DefaultIfEmpty().Max()];
        foreach (var row in all)
        {
            for (var i = 0; i < row.Length; i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length);
            }
        }

        return all.Select(row => (indent + string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i])))).TrimEnd());
    }

    /// <summary>A message that quotes a program's output. Its later lines are indented, so that none can pass for one of ours.</summary>
    private static IEnumerable<string> InLines(string message) => message.Split('\n').Select((line, i) => i == 0 ? line : $"  {line}");

    private static string[] Lines(Passage passage) => passage switch
    {
        Note { IsWarning: true } note => [.. note.Lines.OfType<string>().SelectMany(InLines)],
        Note note => [.. note.Lines.OfType<string>()],
        Section section when section.First(MostRows) is ([_, ..] rows, var more) =>
        [
            section.Heading,
            .. Columns(section.Header is { } header ? [header, .. rows] : rows, indent: "  "),
            .. more > 0 ? [$"  and {more:N0} more"] : Array.Empty<string>(),
        ],
        _ => [],
    };

    private static void SayInLines(string message) =>
        Console.Error.WriteLine(string.Join(Environment.NewLine, InLines(message).Select(Words.Harmless)));
}
