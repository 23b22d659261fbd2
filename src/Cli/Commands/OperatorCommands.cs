using System.CommandLine;
using Google.Protobuf;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Cli.Commands;

/// <summary>
/// The <c>swarm operator</c> commands. Only someone who can open the store can make the operator's key. The key then
/// shows the whole service through any gateway.
/// </summary>
internal static class OperatorCommands
{
    public static Command Create() =>
        new("operator", "Show the whole service to its operator, and manage the operator's key")
        {
            new KeyCommand(),
            new RevokeCommand(),
            new StatusCommand(),
        };

    /// <summary><c>swarm operator key</c> prints a new key.</summary>
    private sealed class KeyCommand()
        : SwarmCommand(
            "key",
            "Print a new key for the operator, in place of any earlier one",
            JobLocationOptions.DatabaseOptions
        )
    {
        protected override async Task<ExitCode> Execute(ParseResult parseResult)
        {
            await using var database = await parseResult.OpenServiceDatabase(mayCreate: false);
            Terminal.Print(await new SqlOperatorKeyStore(database).Rotate());
            return ExitCode.Success;
        }
    }

    /// <summary><c>swarm operator revoke</c> deletes the key.</summary>
    private sealed class RevokeCommand()
        : SwarmCommand("revoke", "Leave the service without an operator's key", JobLocationOptions.DatabaseOptions)
    {
        protected override async Task<ExitCode> Execute(ParseResult parseResult)
        {
            await using var database = await parseResult.OpenServiceDatabase(mayCreate: false);
            await new SqlOperatorKeyStore(database).Revoke();
            Terminal.Info("revoked the operator's key");
            return ExitCode.Success;
        }
    }

    /// <summary><c>swarm operator status</c> prints the status of a cluster as tables or as JSON.</summary>
    private sealed class StatusCommand()
        : SwarmCommand(
            "status",
            "Show the silos, the queues and each tenant's usage",
            [Json, .. JobLocationOptions.ServerOptions]
        )
    {
        private static readonly Option<bool> Json = new("--json") { Description = "Print one line of JSON" };

        protected override async Task<ExitCode> Execute(ParseResult parseResult)
        {
            using var client = parseResult.OpenClient(Clock, keySource: "swarm operator key");
            var status = await client.GetClusterStatusAsync();
            if (parseResult.GetValue(Json))
            {
                var settings = JsonFormatter.Settings.Default.WithFormatDefaultValues(true);
                Terminal.Print(new JsonFormatter(settings).Format(status));
            }
            else
            {
                Terminal.Print(ClusterStatusText.Describe(status, Clock.GetUtcNow()));
            }

            return ExitCode.Success;
        }
    }
}
