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

/// <summary>The command-line options that say where jobs are kept: in a folder, in PostgreSQL or on a server.</summary>
internal static class JobLocationOptions
{
    private static readonly EnvironmentOption Store = new(
        "--store",
        "DIR",
        "The folder where jobs are kept, .swarm by default"
    );
    private static readonly EnvironmentOption Postgres = new(
        "--postgres",
        "CONNECTION",
        "Keep jobs in this PostgreSQL database"
    );
    private static readonly EnvironmentOption Server = new(
        "--server",
        "URL",
        "Work on this server's jobs, through its gRPC port"
    );
    private static readonly EnvironmentOption Key = new("--key", "KEY", "The API key for the server");

    public static EnvironmentOption[] DatabaseOptions { get; } = [Postgres, Store];

    public static EnvironmentOption[] ServerOptions { get; } = [Server, Key];

    public static EnvironmentOption[] All { get; } = [.. ServerOptions, .. DatabaseOptions];

    public static SqlDatabase OpenDatabase(this ParseResult parseResult) =>
        ChooseLocation(parseResult, DatabaseOptions) == Postgres
            ? new PostgresDatabase(Postgres.GetValue(parseResult)!)
            : new SqliteDatabase(Store.GetValue(parseResult) ?? ".swarm");

    public static bool UsesServer(this ParseResult parseResult) =>
        ChooseLocation(parseResult, [Server, .. DatabaseOptions]) == Server;

    /// <summary>Opens the store of a service and migrates it.</summary>
    /// <param name="mayCreate">If false, a store that does not exist is taken for a mistake.</param>
    public static async Task<SqlDatabase> OpenServiceDatabase(this ParseResult parseResult, bool mayCreate)
    {
        var database = parseResult.OpenDatabase();
        try
        {
            if (!database.Exists && !mayCreate)
            {
                throw new UsageException(
                    $"{database.DisplayName} does not exist; name the service's with --store or --postgres"
                );
            }

            await database.Migrate();
            return database;
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    /// <param name="keySource">The command that prints the kind of key that is needed.</param>
    public static SwarmClient OpenClient(this ParseResult parseResult, TimeProvider clock, string keySource) =>
        new(ReadServerUrl(parseResult), ReadApiKey(parseResult, keySource), clock);

    /// <summary>Opens the backend that the options name.</summary>
    /// <param name="problemLoading">
    /// For a command that creates jobs, the task that reads its problems. If that fails, nothing is stored.
    /// </param>
    public static async Task<IJobBackend> OpenJobs(
        this ParseResult parseResult,
        TimeProvider clock,
        int threads = 1,
        Task? problemLoading = null
    )
    {
        if (parseResult.UsesServer())
        {
            return new ServerJobBackend(parseResult.OpenClient(clock, keySource: "swarm tenant add"));
        }

        if (Key.GetCommandLineValue(parseResult) is not null)
        {
            throw new UsageException("--key goes with --server, and none is given");
        }

        return await new EmbeddedJobBackend(parseResult.OpenDatabase(), threads, clock).Open(problemLoading);
    }

    /// <summary>Returns the id of the one job whose id starts with the prefix.</summary>
    public static async Task<string> ResolveId(this IJobBackend jobs, string prefix)
    {
        var barePrefix = prefix.Replace("jobs/", "");
        var ids = barePrefix == "" ? [] : await jobs.FindByPrefix(barePrefix);
        var quoted = MessagePhrases.Quote(prefix);
        return ids switch
        {
            [var id] => id,
            [] => throw new UsageException($"there is no job {quoted}; 'swarm list' shows the ids"),
            _ => throw new UsageException($"{quoted} starts several ids: {MessagePhrases.List([.. ids])}"),
        };
    }

    /// <summary>
    /// Formats the options that the user must type again to resume this command's jobs. Secrets are replaced by
    /// placeholders.
    /// </summary>
    public static string FormatResumeOptions(this ParseResult parseResult, EvaluatorWorkerRunner? evaluator)
    {
        List<string> words = [];
        foreach (var option in All)
        {
            if (option.GetCommandLineValue(parseResult) is { } value)
            {
                var isSecret = option == Key || option == Postgres;
                words.AddRange(option.Name, isSecret ? option.HelpName! : value);
            }
        }

        words.AddRange(evaluator?.ToArguments() ?? []);
        return string.Concat(words.Select(word => $" {QuoteForShell(word)}"));
    }

    public static string QuoteForShell(string text)
    {
        if (text.All(c => char.IsLetterOrDigit(c) || "/:._-".Contains(c)))
        {
            return text;
        }

        // To cmd.exe, a single quote is an ordinary character.
        return OperatingSystem.IsWindows() ? $"\"{text.Replace("\"", "\"\"")}\"" : $"'{text.Replace("'", @"'\''")}'";
    }

    private static Uri ReadServerUrl(ParseResult parseResult)
    {
        var address = Server.GetValue(parseResult) ?? "";
        if (!address.Contains("://", StringComparison.Ordinal))
        {
            address = $"http://{address}";
        }

        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw Server.InvalidValue("an address such as http://localhost:7070");
        }

        return url;
    }

    private static string ReadApiKey(ParseResult parseResult, string keySource)
    {
        var key = Key.GetValue(parseResult)?.Trim();
        if (string.IsNullOrEmpty(key) || !key.All(c => c is > ' ' and <= '~'))
        {
            throw Key.InvalidValue($"the API key that '{keySource}' printed, and a server needs one");
        }

        return key;
    }

    /// <summary>
    /// Returns the option that decides the location. The command line takes precedence over the environment, and among
    /// environment variables the first of <paramref name="locations"/> wins.
    /// </summary>
    private static EnvironmentOption? ChooseLocation(ParseResult parseResult, EnvironmentOption[] locations) =>
        Array.FindAll(locations, location => location.GetCommandLineValue(parseResult) is not null) switch
        {
            [] => Array.Find(locations, location => location.GetValue(parseResult) is not null),
            [var typed] => typed,
            [var one, var other, ..] => throw new UsageException($"give {one.Name} or {other.Name}, not both"),
        };
}
