using Microsoft.AspNetCore.Http;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>A problem as the editor sends it.</summary>
/// <param name="Request">Names the page that sent it.</param>
internal sealed record Draft(JobSpec Spec, string Request, string[] Warnings)
{
    public const string FileName = "problem.yaml";

    /// <summary>Those that may stand before a path in YAML or JSON.</summary>
    private static readonly char[] Delimiters = [' ', '\t', '\n', '"', '\'', '{', ',', ':'];

    /// <summary>The problem of the tenant's job with this id, if there is an id.</summary>
    public static async Task<JobSpec?> Copied(Visit visit, string? job) =>
        string.IsNullOrEmpty(job) ? null : await visit.Grains.Catalog().Spec(visit.Tenant, Requests.Id($"jobs/{job}"));

    public static async Task<Draft> Read(Visit visit)
    {
        var form = await visit.Form(GatewaySetup.RequestBytes);
        var text = form.Files["text"] is { } problem ? Decode(FileName, problem, out _) : "";
        var (copied, warnings) = ((await Copied(visit, form["copy"]))?.Tables ?? [], new List<string>());
        var tables = copied.Where(table => text.Contains(table.Key, StringComparison.Ordinal)).ToDictionary();
        foreach (var file in form.Files.GetFiles("table"))
        {
            tables[PathOf(file.FileName, text)] = Decode(file.FileName, file, out var guessed);
            if (guessed is not null)
            {
                // Only a silo reads the problem, so an encoding that it names cannot be heeded here.
                warnings.Add(text.Contains("encoding", StringComparison.Ordinal)
                    ? throw new JobException(Fault.Invalid, $"{guessed}: this page cannot heed 'encoding'; save the table as UTF-8")
                    : $"{guessed}: this is not UTF-8, and was read as Windows-1252; if it is something else, save it as UTF-8");
            }
        }

        var spec = Requests.Spec(new V1.Problem { FileName = FileName, Text = text + (text == "" ? "\n" : ""), Tables = { tables } });
        return new(spec, $"{form["request"]}", [.. warnings]);
    }

    /// <summary>A browser tells only a file's name, and the problem may have a folder before it.</summary>
    private static string PathOf(string name, string text) => text.IndexOf($"/{name}", StringComparison.Ordinal) is >= 0 and var slash
        ? text[(text.LastIndexOfAny(Delimiters, slash) + 1)..(slash + 1)] + name
        : name;

    private static string Decode(string name, IFormFile file, out Place? guessed)
    {
        var bytes = new byte[file.Length];
        using var stream = file.OpenReadStream();
        stream.ReadExactly(bytes);
        try
        {
            return TextDecoder.Decode(name, bytes, declared: null, out guessed).Text;
        }
        catch (ProblemException fault)
        {
            throw new JobException(Fault.Invalid, fault.Message);
        }
    }
}
