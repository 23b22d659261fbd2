using System.Globalization;
using System.Text.RegularExpressions;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Language.Yaml;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads <c>stop</c>.</summary>
public static partial class StopRulesReader
{
    public static readonly string[] Keys = ["evaluations", "time", "target", "stall", "iterations"];

    private const int MaxDays = 3650;
    private const double SecondsPerMillisecond = 0.001;
    private const double SecondsPerDay = 86_400;

    /// <param name="overrides">Its evaluations and time replace the file's. The file's other rules stay.</param>
    /// <param name="defaults">The rules to use if the file has none, and no time is given.</param>
    public static StopRules Read(
        Scope scope,
        YamlNode? section,
        ProblemOverrides overrides,
        int objectives,
        StopRules defaults
    )
    {
        var implied = overrides.Time is null ? defaults : new StopRules();
        var rules = section is null ? implied : ReadRules(scope, section, objectives);
        return rules with
        {
            Evaluations = overrides.Evaluations ?? rules.Evaluations,
            Time = overrides.Time ?? rules.Time,
            MaxEvaluationsWithoutValidPoint = defaults.MaxEvaluationsWithoutValidPoint,
        };
    }

    /// <summary>Parses a duration such as 30s or 1h30m.</summary>
    public static TimeSpan ParseDuration(string text, Func<string, ProblemException> error)
    {
        var match = text.Length <= Limits.NameCharacters ? DurationPattern().Match(text) : Match.Empty;
        if (!match.Success)
        {
            throw error(
                $"{MessagePhrases.Quote(text)} is not a time; "
                    + "write a number with its unit, such as 30s, 10m, 1h30m or 2d"
            );
        }

        var amounts = match
            .Groups["amount"]
            .Captures.Select(amount => double.Parse(amount.Value, CultureInfo.InvariantCulture));
        var seconds = amounts
            .Zip(match.Groups["unit"].Captures, (amount, unit) => amount * SecondsPer(unit.Value))
            .Sum();
        if (seconds is < SecondsPerMillisecond or > MaxDays * SecondsPerDay)
        {
            throw error($"a time must be from 1ms to the limit of {MaxDays}d");
        }

        return TimeSpan.FromSeconds(seconds);
    }

    private static StopRules ReadRules(Scope scope, YamlNode section, int objectives)
    {
        var rules = section.AsMapping("'stop'", "{evaluations: 100000}").AllowOnlyKeys("stop rule", Keys);
        if (rules.Entries is [])
        {
            throw section.Error($"'stop' has no rule; give it one of {string.Join(", ", Keys)}, or remove it");
        }

        if (objectives > 1)
        {
            rules.ForbidKeys(_ => "a front has no one value to reach; stop by evaluations, time or stall", "target");
        }

        return new StopRules(
            rules["evaluations"] is { } budget ? ReadEvaluations(scope, budget, "'evaluations'") : null,
            rules["target"] is { } target ? scope.ReadNumber(target, "'target'") : null,
            rules["stall"] is { } stall ? ReadEvaluations(scope, stall, "'stall'") : null,
            rules["time"] is { } time ? ParseDuration(time.AsScalar("'time'").Text, time.Error) : null,
            rules["iterations"] is { } count ? scope.ReadCount(count, "'iterations'", 1, Limits.ExactInteger) : null
        );
    }

    /// <summary>Reads a count that may be followed by the word "evaluations".</summary>
    private static long ReadEvaluations(Scope scope, YamlNode node, string what)
    {
        var scalar = node.AsScalar(what);
        var count = scalar.WithText(EvaluationsSuffix().Replace(scalar.Text, ""));
        return scope.ReadCount(count, what, 1, Limits.ExactInteger);
    }

    private static double SecondsPer(string unit) =>
        unit switch
        {
            "ms" => SecondsPerMillisecond,
            ['s', ..] => 1,
            ['m', ..] => TimeSpan.SecondsPerMinute,
            ['h', ..] => TimeSpan.SecondsPerHour,
            _ => SecondsPerDay,
        };

    [GeneratedRegex(" evaluations?$")]
    private static partial Regex EvaluationsSuffix();

    [GeneratedRegex(
        @"^((?<amount>[0-9]+(\.[0-9]+)?) *(?<unit>ms|s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?) *)+$"
    )]
    private static partial Regex DurationPattern();
}
