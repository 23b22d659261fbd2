using System.Globalization;
using CsvHelper;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Output;

/// <summary>The folder of <c>--out</c>. Each job gets a folder of its own inside, so none overwrites another.</summary>
internal sealed class ResultFolder
{
    private const int LongestName = 60;

    private readonly string _path;

    /// <summary>Makes the folder at once, so that a wrong path shows before the work and not after.</summary>
    public ResultFolder(string path)
    {
        try
        {
            _path = path;
            Directory.CreateDirectory(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot make the folder '{path}' for --out: {fault.Message}");
        }
    }

    /// <summary>Writes the job's files, and returns their folder.</summary>
    public async Task<string> Write(IJobs jobs, JobStatus status)
    {
        var history = await jobs.History(status.Id);
        var name = string.Concat(status.Name.Take(LongestName).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-')).Trim('-');
        var folder = Path.Combine(_path, $"{name}-{status.Id}".TrimStart('-'));
        try
        {
            Directory.CreateDirectory(folder);
            await Replace("result.json", file => file.WriteAsync(ResultJson.Of(status, indented: true) + "\n"));
            await Replace("history.json", file => file.WriteAsync(ResultJson.Of(history) + "\n"));
            await Replace("result.csv", file => WriteCsv(file, CsvTables.Of(status).ToAsyncEnumerable()));
            await Replace("history.csv", file => WriteCsv(file, CsvTables.Of(history).ToAsyncEnumerable()));
            if (status.Evaluator is { } terms)
            {
                await Replace("evaluations.csv", file => WriteCsv(file, CsvTables.Of(jobs.Evaluations(status.Id), terms.Outputs)));
            }

            return folder;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"cannot write to '{folder}' ({fault.Message}); the result is stored, so try 'swarm show {status.Id} --out DIR'");
        }

        // A file is whole or absent, even if the disk fills up.
        async Task Replace(string file, Func<TextWriter, Task> write)
        {
            var path = Path.Combine(folder, file);
            await using (var part = File.CreateText(path + ".part"))
            {
                await write(part);
            }

            File.Move(path + ".part", path, overwrite: true);
        }
    }

    private static async Task WriteCsv(TextWriter file, IAsyncEnumerable<object?[]> rows)
    {
        using var csv = new CsvWriter(file, CultureInfo.InvariantCulture, leaveOpen: true);
        await foreach (var row in rows)
        {
            Array.ForEach(row, cell => csv.WriteField(cell is string words ? AsText(words) : $"{cell}"));
            await csv.NextRecordAsync();
        }
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula; after an apostrophe it stays text.</summary>
    private static string AsText(string cell) => cell.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{cell}" : cell;
}
