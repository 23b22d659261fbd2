using System.CommandLine;
using SwarmOrleans.Cli.Output;

namespace SwarmOrleans.Cli.Commands;

/// <summary>An option that the environment can give too. Help never shows its value, which may be a secret.</summary>
internal sealed class Setting : Option<string>
{
    private readonly string _variable;

    public Setting(string name, string placeholder, string description)
        : base(name)
    {
        _variable = $"SWARM_{name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";
        (HelpName, Description) = (placeholder, $"{description}; also {_variable}");
    }

    public string? Typed(ParseResult parsed) => parsed.GetValue(this) is var text and not "" ? text : throw Refusal("a value");

    public string? Value(ParseResult parsed) =>
        Typed(parsed) ?? (Environment.GetEnvironmentVariable(_variable) is { Length: > 0 } text ? text : null);

    public UsageException Refusal(string wanted) => new($"{Name} (or {_variable}) takes {wanted}");
}
