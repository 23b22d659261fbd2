using System.Text;

namespace SwarmOrleans.Cli.Output;

/// <summary>Results go to standard output and all else to standard error, as lines in which no text can act as a command.</summary>
internal static class Terminal
{
    static Terminal() => Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static void Print(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Console.Out.WriteLine(Harmless(line));
        }
    }

    public static void Say(string line) => Console.Error.WriteLine(Harmless(line));

    public static void Error(string message) => SayInLines($"error: {message}");

    public static void Warn(string message) => SayInLines($"warning: {message}");

    /// <summary>Control characters become spaces, so that a name or a cell cannot steer the terminal or start a line.</summary>
    public static string Harmless(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    /// <summary>A message that quotes a program's output. Its later lines are indented, so that none can pass for one of ours.</summary>
    public static IEnumerable<string> InLines(string message) => message.Split('\n').Select((line, i) => i == 0 ? line : $"  {line}");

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

    private static void SayInLines(string message) =>
        Console.Error.WriteLine(string.Join(Environment.NewLine, InLines(message).Select(Harmless)));
}
