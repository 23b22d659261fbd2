using System.CommandLine;
using System.CommandLine.Invocation;
using SwarmOrleans.Cli;
using SwarmOrleans.Cli.Commands;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language.Sources;

var swarm = new RootCommand("Solves optimisation problems with particle swarms, in jobs that survive any crash.")
{
    new RunCommand(), new ResumeCommand(), new CheckCommand(), new ListCommand(), new ShowCommand(), new DeleteCommand(),
};

// Without response files, a name that starts with @ is a name.
var parsed = swarm.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    var command = parsed.CommandResult.Command;
    Terminal.Error(command == swarm
        ? Wording.Unknown("command", args[0], swarm.Subcommands.Select(known => known.Name))
        : $"{parsed.Errors[0].Message.TrimEnd('.')}; see 'swarm {command.Name} --help'");
    return (int)ExitCode.InvalidInput;
}

// Ctrl-C is handled where jobs run, since they must be saved first.
return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
