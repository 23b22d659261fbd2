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
        Dictionary<string, Func<TextWriter, Task>> files = new()
        {
            ["result.json"] = file => file.WriteAsync(ResultJson.Of(status, indented: true) + "\n"),
            ["history.json"] = file => file.WriteAsync(ResultJson.Of(history) + "\n"),
            ["result.csv"] = file => CsvText.Write(file, CsvTables.Of(status)),
            ["history.csv"] = file => CsvText.Write(file, CsvTables.Of(history)),
        };
        if (status.Findings.Front is { } front)
        {
            files["front.csv"] = file => CsvText.Write(file, CsvTables.Of(front, status.Evaluator?.Outputs ?? []));
        }

        if (status.Findings.Equilibrium is { } game)
        {
            files["agents.csv"] = file => CsvText.Write(file, CsvTables.Agents(game));
            files["decisions.csv"] = file => CsvText.Write(file, CsvTables.Decisions(game));
        }

        if (status.Findings.Simulation is { } simulation)
        {
            files["schedule.csv"] = file => CsvText.Write(file, CsvTables.Of(simulation.Schedule));
            foreach (var kind in simulation.Kinds.Prepend(""))
            {
                files[kind == "" ? "series.csv" : $"series-{kind}.csv"] = file =>
                    CsvText.Write(file, CsvTables.Of(jobs.Series(status.Id, kind)));
            }
        }

        var tables = status.Findings.Points.SelectMany((point, place) => point.Tables.Select(table => (Place: place, Table: table)));
        foreach (var alike in tables.GroupBy(one => one.Table.Name))
        {
            files[$"{alike.Key}.csv"] = file => CsvText.Write(file, CsvTables.Of([.. alike]));
        }

        if (status.Evaluator is not null)
        {
            files["evaluations.csv"] = file => CsvText.Write(file, CsvTables.Of(jobs.Evaluations(status.Id), status));
        }

        return await Write(status.Name, status.Id, files, $"the result is stored, so try 'swarm show {status.Id} --out DIR'");
    }

    /// <summary>Writes files to the folder NAME-ID, and returns that. A file is whole or absent, even if the disk fills up.</summary>
    /// <param name="comfort">What to say if that fails.</param>
    public async Task<string> Write(string name, string id, Dictionary<string, Func<TextWriter, Task>> files, string comfort)
    {
        var safe = string.Concat(name.Take(LongestName).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-')).Trim('-');
        var folder = Path.Combine(_path, $"{safe}-{id}".TrimStart('-'));
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (file, write) in files)
            {
                var path = Path.Combine(folder, file);
                await using (var part = File.CreateText(path + ".part"))
                {
                    await write(part);
                }

                File.Move(path + ".part", path, overwrite: true);
            }

            return folder;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write to '{folder}' ({fault.Message}); {comfort}");
        }
    }
}
