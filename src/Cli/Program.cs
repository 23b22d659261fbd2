using System.CommandLine;
using System.CommandLine.Invocation;
using SwarmOrleans.Cli;
using SwarmOrleans.Cli.Commands;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language.Sources;

if (args is ["run" or "resume" or "compare", ..])
{
    Nursery.Widen();
}

var swarm = new RootCommand("Solves optimisation problems, in jobs that survive any crash.")
{
    new NewCommand(), new RunCommand(), new ResumeCommand(), new CheckCommand(), new CompareCommand(), new SubmitCommand(),
    new ListCommand(), new ShowCommand(), new ReportCommand(), new WatchCommand(), new WorkerCommand(),
    new HaltCommand("pause", "Set a job aside until it is resumed", (jobs, id) => jobs.Pause(id)),
    new HaltCommand("cancel", "End a job for good; it keeps its best point", (jobs, id) => jobs.Cancel(id)),
    new DeleteCommand(), new ServeCommand(), TenantCommands.Create(),
};

// Without response files, a name that starts with @ is a name.
var parsed = swarm.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    var command = parsed.CommandResult.Command;
    var words = string.Join(' ', args.TakeWhile(word => word != command.Name).Append(command.Name));
    Terminal.Error(command == swarm
        ? Wording.Unknown("command", args[0], swarm.Subcommands.Select(known => known.Name))
        : $"{parsed.Errors[0].Message.TrimEnd('.')}; see 'swarm {words} --help'");
    return (int)ExitCode.InvalidInput;
}

// Ctrl-C is handled where jobs run, since they must be saved first.
return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
