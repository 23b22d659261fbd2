using System.CommandLine;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Client;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Sqlite;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Cli.Commands;

/// <summary>Where a command's jobs live: in a folder, in PostgreSQL or on a server.</summary>
internal static class Home
{
    private static readonly Setting Store = new("--store", "DIR", "The folder where jobs are kept, .swarm by default");
    private static readonly Setting Postgres = new("--postgres", "CONNECTION", "Keep jobs in this PostgreSQL database");
    private static readonly Setting Server = new("--server", "URL", "Work on this server's jobs, through its gRPC port");
    private static readonly Setting Key = new("--key", "KEY", "The API key for the server");

    public static Setting[] Databases { get; } = [Postgres, Store];

    public static Setting[] Options { get; } = [Server, Key, .. Databases];

    public static Database OpenDatabase(this ParseResult parsed) => Chosen(parsed, Databases) == Postgres
        ? new PostgresDatabase(Postgres.Value(parsed)!)
        : new SqliteDatabase(Store.Value(parsed) ?? ".swarm");

    public static bool NamesServer(this ParseResult parsed) => Chosen(parsed, [Server, .. Databases]) == Server;

    /// <param name="creating">For a command that makes jobs, the reading of its problems. If that fails, nothing is stored.</param>
    public static async Task<IJobs> OpenJobs(this ParseResult parsed, int threads = 1, Task? creating = null)
    {
        if (!parsed.NamesServer())
        {
            return Key.Typed(parsed) is null
                ? await new StoredJobs(parsed.OpenDatabase(), threads).Open(creating)
                : throw new UsageException("--key goes with --server, and none is given");
        }

        var address = Server.Value(parsed)!;
        address = address.Contains("://", StringComparison.Ordinal) ? address : $"http://{address}";
        var url = Uri.TryCreate(address, UriKind.Absolute, out var read) && read.Scheme is "http" or "https"
            ? read
            : throw Server.Refusal("an address such as http://localhost:7070");
        var key = Key.Value(parsed)?.Trim() is { Length: > 0 } given && given.All(c => c is > ' ' and <= '~')
            ? given
            : throw Key.Refusal("the API key that 'swarm tenant add' printed, and a server needs one");
        return new ServerJobs(new SwarmClient(url, key));
    }

    /// <summary>The id of the job that the command names, in full or by its start.</summary>
    public static async Task<string> Named(this IJobs jobs, string start) =>
        (start.Replace("jobs/", "") is { Length: > 0 } bare ? await jobs.Find(bare) : []) switch
        {
            [var id] => id,
            [] => throw new UsageException($"there is no job {Wording.Quote(start)}; 'swarm list' shows the ids"),
            var several => throw new UsageException($"{Wording.Quote(start)} starts several ids: {Wording.List([.. several])}"),
        };

    /// <summary>The options to type again to continue the jobs of this command. They repeat no secret.</summary>
    public static string ResumeOptions(this ParseResult parsed, Crew? crew)
    {
        var home = Options.SelectMany(option => option.Typed(parsed) is { } value
            ? [option.Name, option == Key || option == Postgres ? option.HelpName! : value]
            : Array.Empty<string>());
        return string.Concat(home.Concat(crew?.Words() ?? []).Select(word => $" {ShellWord(word)}"));
    }

    public static string ShellWord(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || "/:._-".Contains(c)) ? text : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>An option that is typed goes before the environment, and there a server before a database before a folder.</summary>
    private static Setting? Chosen(ParseResult parsed, Setting[] homes) =>
        Array.FindAll(homes, home => home.Typed(parsed) is not null) switch
        {
            [] => Array.Find(homes, home => home.Value(parsed) is not null),
            [var typed] => typed,
            [var one, var other, ..] => throw new UsageException($"give {one.Name} or {other.Name}, not both"),
        };
}
