using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Programs;

/// <summary>Picks an answer out of what a program prints: a JSON object with any of the outputs in it. All else is chatter.</summary>
internal sealed partial class AnswerReader(IReadOnlyCollection<string> outputs)
{
    public const string NotJson = "(not JSON)";

    private const int LongestObject = 1 << 20;
    private const int MostBraces = 16;

    /// <summary>An object that is spread over lines, so far.</summary>
    private StringBuilder? _open;

    public Tail Chatter { get; } = new();

    /// <summary>The keys of the last line, if it was like an object but no answer: a log entry, or else an answer gone wrong.</summary>
    public string? Stray { get; private set; }

    /// <summary>The fields of the answer, if this line is one or completes one.</summary>
    public Dictionary<string, JsonElement>? Read(string line)
    {
        var text = line.TrimEnd();
        _open = (text == "{" ? new() : _open?.Length < LongestObject ? _open : null)?.Append(text);
        (text, _open) = text == "}" && _open is not null ? (_open.ToString(), null) : (text, _open);
        var isLikeAnObject = text.EndsWith('}') && text.Contains('{');
        var fields = isLikeAnObject ? ObjectAtEnd(text) : null;
        if (fields is not null && outputs.Any(fields.ContainsKey))
        {
            return fields;
        }

        Stray = isLikeAnObject ? string.Join(',', fields?.Keys.Order().ToArray() ?? [NotJson]) : null;
        Chatter.Add(line);
        return null;
    }

    public Dictionary<string, double> Outputs(Dictionary<string, JsonElement> fields) =>
        outputs.ToDictionary(name => name, name => Number(name, fields));

    /// <summary>Chatter without a line's end may stand before it, and may have braces of its own.</summary>
    private static Dictionary<string, JsonElement>? ObjectAtEnd(string line)
    {
        for (int start = line.IndexOf('{'), tries = 0; start >= 0 && tries++ < MostBraces; start = line.IndexOf('{', start + 1))
        {
            try
            {
                var strict = BareNumber().Replace(line[start..], found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"");
                var fields = JsonElement.Parse(strict, new() { AllowTrailingCommas = true }).EnumerateObject();
                return fields.DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => field.Value);
            }
            catch (Exception fault) when (fault is JsonException or InvalidOperationException)
            {
                // The next brace may start it.
            }
        }

        return null;
    }

    private static double Number(string name, Dictionary<string, JsonElement> fields)
    {
        if (!fields.TryGetValue(name, out var value))
        {
            throw new AttemptException($"its answer has no output '{name}', only {Wording.List([.. fields.Keys.Select(Wording.Quote)])}");
        }

        return $"{value}".ToLowerInvariant() switch
        {
            _ when value.ValueKind == JsonValueKind.Null => double.NaN,
            "true" => 1,
            "false" => 0,
            "inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            var text => double.TryParse(text.Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw new AttemptException($"its output '{name}' is {Wording.Quote(value.GetRawText())}, and must be one number or null"),
        };
    }

    /// <summary>A string, or else a number, which need not be in JSON's form: Python's NaN, bc's .5, Fortran's 1.D+3.</summary>
    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|[-+]?(nan|infinity|inf|[0-9.][-+0-9.ed]*)", RegexOptions.IgnoreCase)]
    private static partial Regex BareNumber();
}
