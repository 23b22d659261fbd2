using System.Globalization;
using System.Text;
using CsvHelper;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;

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

    /// <summary>Writes the four files, and returns their folder.</summary>
    public string Write(JobStatus status, HistoryRow[] history)
    {
        var name = string.Concat(status.Name.Take(LongestName).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-')).Trim('-');
        var folder = Path.Combine(_path, $"{name}-{status.Id}".TrimStart('-'));
        try
        {
            Directory.CreateDirectory(folder);
            Replace("result.json", ResultJson.Of(status, indented: true) + "\n");
            Replace("history.json", ResultJson.Of(history) + "\n");
            Replace("result.csv", Csv([["kind", "name", "value"], .. Rows(status)]));
            Replace("history.csv", Csv(
            [
                ["iteration", "evaluations", "objective", "violation", "diversity"],
                .. history.Select(row => new object?[] { row.Iteration, row.Evaluations, row.Objective, row.Violation, row.Diversity }),
            ]));
            return folder;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"cannot write to '{folder}' ({fault.Message}); the result is stored, so try 'swarm show {status.Id} --out DIR'");
        }

        // A file is whole or absent, even if the disk fills up.
        void Replace(string file, string text)
        {
            var path = Path.Combine(folder, file);
            File.WriteAllText(path + ".part", text);
            File.Move(path + ".part", path, overwrite: true);
        }
    }

    private static IEnumerable<object?[]> Rows(JobStatus status) =>
    [
        ["job", "name", status.Name],
        ["job", "seed", status.Seed],
        ["job", "state", status.StateName],
        ["job", "evaluations", status.Findings.Evaluations],
        .. status.Findings.Best is { } best ? Rows(best) : [],
    ];

    private static IEnumerable<object?[]> Rows(Point point) =>
    [
        ["job", "feasible", point.Feasible ? "true" : "false"],
        ["job", "violation", point.Violation],
        .. point.Objectives.Select(objective => new object?[] { "objective", objective.Name, objective.Value }),
        .. point.Variables.SelectMany(variable => variable.Numbers.Select((number, i) =>
            new object?[] { "variable", Variable.ElementName(variable.Name, variable.Shape, i), variable.Texts?[i] ?? (object)number })),
    ];

    private static string Csv(IEnumerable<object?[]> rows)
    {
        var text = new StringBuilder();
        using (var csv = new CsvWriter(new StringWriter(text), CultureInfo.InvariantCulture))
        {
            foreach (var row in rows)
            {
                Array.ForEach(row, cell => csv.WriteField(cell is string words ? AsText(words) : $"{cell}"));
                csv.NextRecord();
            }
        }

        return text.ToString();
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula; after an apostrophe it stays text.</summary>
    private static string AsText(string cell) => cell.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{cell}" : cell;
}
