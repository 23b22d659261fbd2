using System.CommandLine;

namespace SwarmOrleans.Cli.Commands;

/// <summary>Builds the <c>swarm</c> command with all its subcommands.</summary>
internal static class RootCommandFactory
{
    public static RootCommand Create() =>
        new("Solves optimisation problems, in jobs that survive any crash.")
        {
            new NewCommand(),
            new RunCommand(),
            new ResumeCommand(),
            new CheckCommand(),
            new CompareCommand(),
            new SubmitCommand(),
            new ListCommand(),
            new ShowCommand(),
            new ReportCommand(),
            new WatchCommand(),
            new WorkerCommand(),
            new StopJobCommand("pause", "Set a job aside until it is resumed", (jobs, id) => jobs.Pause(id)),
            new StopJobCommand("cancel", "End a job for good; it keeps its best point", (jobs, id) => jobs.Cancel(id)),
            new DeleteCommand(),
            new ServeCommand(),
            TenantCommands.Create(),
            OperatorCommands.Create(),
        };
}
