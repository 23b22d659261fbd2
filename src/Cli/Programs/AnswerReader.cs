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
    private const int LongestObject = 1 << 20;

    /// <summary>An object that is spread over lines, so far.</summary>
    private StringBuilder? _open;

    public Tail Chatter { get; } = new();

    /// <summary>The keys of the last line, if it was like an object but no answer: a log entry, or else an answer gone wrong.</summary>
    public string? Stray { get; private set; }

    public Dictionary<string, double>? Read(string line)
    {
        Stray = null;
        _open = line.TrimEnd() == "{" ? new() : _open?.Length < LongestObject ? _open : null;
        var whole = _open?.Append(line) is { } lines && line.TrimEnd() == "}" ? lines.ToString() : _open is null ? line.TrimEnd() : "";
        if (whole.EndsWith('}') && whole.IndexOf('{') is >= 0 and var start)
        {
            _open = null;
            var fields = Parse(whole[start..]);
            if (fields is not null && outputs.Any(fields.ContainsKey))
            {
                return outputs.ToDictionary(name => name, name => Number(name, fields));
            }

            Stray = string.Join(',', fields?.Keys.Order().ToArray() ?? ["(not JSON)"]);
        }

        Chatter.Add(line);
        return null;
    }

    private static Dictionary<string, JsonElement>? Parse(string text)
    {
        try
        {
            var strict = BareNumber().Replace(text, found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"");
            var fields = JsonElement.Parse(strict, new() { AllowTrailingCommas = true }).EnumerateObject();
            return fields.DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => field.Value);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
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
            var text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw new AttemptException($"its output '{name}' is {Wording.Quote(value.GetRawText())}, and must be one number or null"),
        };
    }

    /// <summary>A string, or outside one what Python and C print for a number that JSON has no word for.</summary>
    [GeneratedRegex(@"""([^""\\]|\\.)*""|-?(nan|infinity|inf)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex BareNumber();
}
