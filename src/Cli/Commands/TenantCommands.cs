using System.CommandLine;
using System.Text.Json;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language;
using SwarmOrleans.Silo.Stores;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary>Tenants are managed on the store itself, by whoever can open it. No API key can do this.</summary>
internal static class TenantCommands
{
    private const int Megabytes = 20;

    private static readonly Argument<string> Name = new("NAME") { Description = "The tenant's name" };
    private static readonly Option<long?> Running = Whole("--running", "Jobs that run at once", 1, 10_000);
    private static readonly Option<long?> Queued = Whole("--queued", "Further jobs that may wait", 0, 1_000_000);
    private static readonly Option<long?> Spending = Whole("--evaluations", "Evaluations of all its jobs; 0 for no limit", 0, Limits.Count);
    private static readonly Option<long?> Storage = Whole("--megabytes", "What its jobs may store", 1, 1_000_000_000);
    private static readonly Option<long?> Requests = Whole("--requests", "Requests a second, at each gateway", 1, 1_000_000);
    private static readonly Option[] QuotaOptions = [Running, Queued, Spending, Storage, Requests];

    public static Command Create() => new("tenant", "Manage the tenants of a service, their keys and their quotas")
    {
        new Verb("add", "Add a tenant, and print its API key", Add, [Name], QuotaOptions),
        new Verb("list", "List the tenants, with what they use and may use", List, [], Json),
        new Verb("set", "Change a tenant's quotas", Set, [Name], QuotaOptions),
        new Verb("rotate", "Replace a tenant's key, and print the new one", Rotate, [Name]),
        new Verb("revoke", "Leave a tenant without a key. Its jobs stay, and go on", Revoke, [Name]),
    };

    private static async Task Add(ParseResult parsed, TenantTable tenants) =>
        Terminal.Print(await tenants.Add(parsed.GetRequiredValue(Name), Changed(Quotas.Default, parsed)));

    private static async Task Set(ParseResult parsed, TenantTable tenants)
    {
        var tenant = await tenants.Named(parsed.GetRequiredValue(Name));
        await tenants.SetQuotas(tenant.Name, Changed(tenant.Quotas, parsed));
        Terminal.Say($"set the quotas of '{tenant.Name}'; 'swarm tenant list' shows them");
    }

    private static async Task Rotate(ParseResult parsed, TenantTable tenants)
    {
        var key = ApiKey.New();
        await tenants.SetKey(parsed.GetRequiredValue(Name), key);
        Terminal.Print(key);
    }

    private static async Task Revoke(ParseResult parsed, TenantTable tenants)
    {
        await tenants.SetKey(parsed.GetRequiredValue(Name), key: null);
        Terminal.Say($"revoked the key of '{parsed.GetValue(Name)}'");
    }

    private static async Task List(ParseResult parsed, TenantTable tenants)
    {
        var all = await tenants.All();
        Terminal.Print(parsed.GetValue(Json)
            ? all.Select(row => JsonSerializer.Serialize(
                new { row.Tenant.Name, Revoked = !row.HasKey, row.Tenant.Quotas, row.Tenant.Usage }, JsonSerializerOptions.Web))
            : Terminal.Columns([["TENANT", "KEY", "RUNNING", "QUEUED", "EVALUATIONS", "MEGABYTES", "REQUESTS/S"], .. all.Select(Row)]));
    }

    private static string[] Row((Tenant Tenant, bool HasKey) row)
    {
        var (name, most, used) = row.Tenant;
        return
        [
            name, row.HasKey ? "valid" : "revoked", Share(used.Running, most.Running), Share(used.Queued, most.Queued),
            Share(used.Evaluations, most.Evaluations), Share(used.Bytes >> Megabytes, most.Bytes >> Megabytes), $"{most.Requests:N0}",
        ];

        static string Share(long used, long? most) => most is null ? $"{used:N0}" : $"{used:N0} of {most:N0}";
    }

    private static Quotas Changed(Quotas quotas, ParseResult parsed) => new(
        parsed.GetValue(Running) ?? quotas.Running,
        parsed.GetValue(Queued) ?? quotas.Queued,
        parsed.GetValue(Spending) is 0 ? null : parsed.GetValue(Spending) ?? quotas.Evaluations,
        parsed.GetValue(Storage) << Megabytes ?? quotas.Bytes,
        parsed.GetValue(Requests) ?? quotas.Requests);

    private sealed class Verb : SwarmCommand
    {
        private readonly Func<ParseResult, TenantTable, Task> _act;

        public Verb(
            string name, string description, Func<ParseResult, TenantTable, Task> act, Argument[] arguments, params Option[] options)
            : base(name, description, [.. options, .. Home.Databases])
        {
            _act = act;
            Array.ForEach(arguments, Arguments.Add);
        }

        protected override async Task<ExitCode> Execute(ParseResult parsed)
        {
            await using var database = parsed.OpenDatabase();
            if (!database.Exists && Name != "add")
            {
                throw new UsageException($"{database.Title} does not exist; name the service's with --store or --postgres");
            }

            await database.Migrate();
            await _act(parsed, new TenantTable(database));
            return ExitCode.Done;
        }
    }
}
