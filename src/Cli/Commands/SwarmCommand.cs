using System.CommandLine;
using SwarmOrleans.Cli.Output;

namespace SwarmOrleans.Cli.Commands;

/// <summary>A command whose every fault ends as one message and an exit code.</summary>
internal abstract class SwarmCommand : Command
{
    protected SwarmCommand(string name, string description, params IEnumerable<Option> options)
        : base(name, description)
    {
        foreach (var option in options)
        {
            Options.Add(option);
        }

        SetAction(async (parsed, _) => (int)await Faults.Catch(() =>
        {
            Plugins.Install();
            return Execute(parsed);
        }));
    }

    protected abstract Task<ExitCode> Execute(ParseResult parsed);
}
