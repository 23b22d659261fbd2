using System.CommandLine;
using System.Text.Json;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Language;
using SwarmOrleans.Silo.Stores;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

/// <summary>
/// The <c>swarm tenant</c> commands. They work directly on the store, so only someone who can open the store can manage
/// tenants; an API key cannot.
/// </summary>
internal static class TenantCommands
{
    private const int MegabyteShift = 20;

    private static readonly Argument<string> Name = new("NAME") { Description = "The tenant's name" };
    private static readonly Option<long?> Running = IntegerOption("--running", "Jobs that run at once", 1, 10_000);
    private static readonly Option<long?> Queued = IntegerOption(
        "--queued",
        "Further jobs that may wait",
        0,
        1_000_000
    );
    private static readonly Option<long?> EvaluationQuota = IntegerOption(
        "--evaluations",
        "Evaluations of all its jobs; 0 for no limit",
        0,
        Limits.ExactInteger
    );
    private static readonly Option<long?> Storage = IntegerOption(
        "--megabytes",
        "What its jobs may store",
        1,
        1_000_000_000
    );
    private static readonly Option<long?> Requests = IntegerOption(
        "--requests",
        "Requests a second, at each gateway",
        1,
        1_000_000
    );
    private static readonly Option<long?> KeepDays = IntegerOption(
        "--keep-days",
        "Delete each job so many days after it has ended; 0, the default, keeps jobs for good",
        0,
        10_000_000
    );

    private static readonly Option[] QuotaOptions = [Running, Queued, EvaluationQuota, Storage, Requests, KeepDays];

    public static Command Create() =>
        new("tenant", "Manage the tenants of a service, their keys and their quotas")
        {
            new TenantSubcommand("add", "Add a tenant, and print its API key", Add, [Name], QuotaOptions),
            new TenantSubcommand("list", "List the tenants, with what they use and may use", List, [], Json),
            new TenantSubcommand("set", "Change a tenant's quotas", Set, [Name], QuotaOptions),
            new TenantSubcommand("rotate", "Replace a tenant's key, and print the new one", Rotate, [Name]),
            new TenantSubcommand("revoke", "Leave a tenant without a key. Its jobs stay, and go on", Revoke, [Name]),
        };

    private static async Task Add(ParseResult parseResult, SqlTenantStore tenants)
    {
        var quotas = ApplyQuotaOptions(TenantQuotas.Default, parseResult);
        var key = await tenants.Add(parseResult.GetRequiredValue(Name), quotas);
        Terminal.Print(key);
    }

    private static async Task Set(ParseResult parseResult, SqlTenantStore tenants)
    {
        var tenant = await tenants.GetByName(parseResult.GetRequiredValue(Name));
        await tenants.SetQuotas(tenant.Name, ApplyQuotaOptions(tenant.Quotas, parseResult));
        Terminal.Info($"set the quotas of '{tenant.Name}'; 'swarm tenant list' shows them");
    }

    private static async Task Rotate(ParseResult parseResult, SqlTenantStore tenants)
    {
        var key = ApiKey.Generate();
        await tenants.SetKey(parseResult.GetRequiredValue(Name), key);
        Terminal.Print(key);
    }

    private static async Task Revoke(ParseResult parseResult, SqlTenantStore tenants)
    {
        await tenants.SetKey(parseResult.GetRequiredValue(Name), key: null);
        Terminal.Info($"revoked the key of '{parseResult.GetValue(Name)}'");
    }

    private static async Task List(ParseResult parseResult, SqlTenantStore tenants)
    {
        var all = await tenants.ListAll();
        if (parseResult.GetValue(Json))
        {
            Terminal.Print(all.Select(FormatJson));
            return;
        }

        string[] header = ["TENANT", "KEY", "RUNNING", "QUEUED", "EVALUATIONS", "MEGABYTES", "REQUESTS/S", "JOBS KEPT"];
        Terminal.Print(Terminal.AlignColumns([header, .. all.Select(FormatRow)]));
    }

    private static string FormatJson((Tenant Tenant, bool HasKey) row)
    {
        var fields = new
        {
            row.Tenant.Name,
            Revoked = !row.HasKey,
            row.Tenant.Quotas,
            row.Tenant.Usage,
        };
        return JsonSerializer.Serialize(fields, JsonSerializerOptions.Web);
    }

    private static string[] FormatRow((Tenant Tenant, bool HasKey) row)
    {
        var (name, limit, used) = row.Tenant;
        return
        [
            name,
            row.HasKey ? "valid" : "revoked",
            ClusterStatusText.FormatUsage(used.Running, limit.Running),
            ClusterStatusText.FormatUsage(used.Queued, limit.Queued),
            ClusterStatusText.FormatUsage(used.Evaluations, limit.Evaluations),
            ClusterStatusText.FormatMegabytes(used.Bytes, limit.Bytes),
            $"{limit.Requests:N0}",
            ClusterStatusText.FormatKeepDays(limit.KeepDays),
        ];
    }

    private static TenantQuotas ApplyQuotaOptions(TenantQuotas quotas, ParseResult parseResult)
    {
        var evaluations = parseResult.GetValue(EvaluationQuota);
        var keepDays = parseResult.GetValue(KeepDays);
        return new TenantQuotas(
            parseResult.GetValue(Running) ?? quotas.Running,
            parseResult.GetValue(Queued) ?? quotas.Queued,
            evaluations is 0 ? null : evaluations ?? quotas.Evaluations,
            (parseResult.GetValue(Storage) << MegabyteShift) ?? quotas.Bytes,
            parseResult.GetValue(Requests) ?? quotas.Requests,
            keepDays is 0 ? null : keepDays ?? quotas.KeepDays
        );
    }

    /// <summary>
    /// A subcommand of <c>swarm tenant</c>, which opens the store and runs one action on its tenants.
    /// </summary>
    private sealed class TenantSubcommand : SwarmCommand
    {
        private readonly Func<ParseResult, SqlTenantStore, Task> _action;

        public TenantSubcommand(
            string name,
            string description,
            Func<ParseResult, SqlTenantStore, Task> action,
            Argument[] arguments,
            params Option[] options
        )
            : base(name, description, [.. options, .. JobLocationOptions.DatabaseOptions])
        {
            _action = action;
            Array.ForEach(arguments, Arguments.Add);
        }

        protected override async Task<ExitCode> Execute(ParseResult parseResult)
        {
            await using var database = await parseResult.OpenServiceDatabase(mayCreate: Name == "add");
            await _action(parseResult, new SqlTenantStore(database));
            return ExitCode.Success;
        }
    }
}
