using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Results;

/// <summary>What is kept of jobs beside their status, wherever they live.</summary>
internal interface IArchive
{
    Task<HistoryRow[]> History(string id);

    IAsyncEnumerable<Evaluation> Evaluations(string id);

    /// <param name="kind">Of a simulation's agents; "" for its objective and metrics.</param>
    IAsyncEnumerable<ResultTable> Series(string id, string kind);

    /// <summary>A whole HTML file.</summary>
    Task<string> Report(string id);
}

/// <summary>A file of <c>--out</c>, or a download of the dashboard. Nothing is fetched before it is written.</summary>
internal sealed record ResultFile(string Name, Func<TextWriter, Task> Write)
{
    private const int LongestName = 60;

    public static ResultFile Csv(string name, Func<IEnumerable<object?[]>> rows) => new($"{name}.csv", file => CsvText.Write(file, rows()));

    public static ResultFile Csv(string name, IAsyncEnumerable<object?[]> rows) => new($"{name}.csv", file => CsvText.Write(file, rows));

    public static IEnumerable<ResultFile> Of(JobStatus job, IArchive archive) =>
    [
        new("report.html", async file => await file.WriteAsync(await archive.Report(job.Id))),
        new("result.json", file => file.WriteAsync(ResultJson.Of(job, indented: true) + "\n")),
        Csv("result", () => CsvTables.Of(job)),
        .. View.Of(job).Files(archive),
        new("history.json", async file => await file.WriteAsync(ResultJson.Of(await archive.History(job.Id)) + "\n")),
        new("history.csv", async file => await CsvText.Write(file, CsvTables.Of(await archive.History(job.Id)))),
        .. job.Evaluator is null ? [] : new[] { Csv("evaluations", CsvTables.Of(archive.Evaluations(job.Id), job)) },
    ];

    /// <summary>NAME-ID, in characters that are safe in any path.</summary>
    public static string Stem(string name, string id) =>
        $"{string.Concat(name.Take(LongestName).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-')).Trim('-')}-{id}".TrimStart('-');
}
