using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Cli.Output;

/// <summary>The folder of <c>--out</c>. Each job gets a folder of its own inside, so none overwrites another.</summary>
internal sealed class ResultFolder
{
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

    /// <summary>The file is whole or absent, even if the disk fills up.</summary>
    /// <param name="comfort">What to say if that fails.</param>
    public static async Task Save(string path, Func<TextWriter, Task> write, string comfort = "name another place")
    {
        var part = $"{path}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            await using (var file = File.CreateText(part))
            {
                await write(file);
            }

            File.Move(part, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write to '{path}' ({fault.Message}); {comfort}");
        }
        finally
        {
            if (File.Exists(part))
            {
                File.Delete(part);
            }
        }
    }

    /// <summary>Writes files to the folder NAME-ID, and returns that.</summary>
    public async Task<string> Write(string name, string id, IEnumerable<ResultFile> files, string comfort)
    {
        var folder = Path.Combine(_path, ResultFile.Stem(name, id));
        foreach (var file in files)
        {
            await Save(Path.Combine(folder, file.Name), file.Write, comfort);
        }

        return folder;
    }
}
