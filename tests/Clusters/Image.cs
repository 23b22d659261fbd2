using System.Text.Json;

namespace SwarmOrleans.Tests.Clusters;

/// <summary>
/// What the Dockerfile builds, made without Docker: its own publish command, on a copy of just the files that it copies. That takes
/// a while, so it goes on while other tests of clusters wait for their faults.
/// </summary>
public sealed class Image : IDisposable
{
    private readonly string[] _lines = File.ReadAllLines(Repository.PathOf("Dockerfile"));
    private readonly Sandbox _stage = new();
    private readonly SwarmProcess _publishing;

    public Image()
    {
        foreach (var words in Instructions("COPY").Where(words => !words[0].StartsWith('-')))
        {
            Array.ForEach(words[..^1], path => Copy(Repository.PathOf(path), _stage.PathOf(path)));
        }

        _publishing = _stage.StartProgram("nice", ["-n", "19", .. Instructions("RUN").First(), "-nodeReuse:false"]);
    }

    public string Executable => _stage.PathOf($"app/{Words("ENTRYPOINT").Single()}");

    public Dictionary<string, string> Environment => Instructions("ENV").Single().ToDictionary(
        setting => setting.Split('=')[0], setting => setting.Split('=')[1]);

    public string[] Words(string instruction) => JsonSerializer.Deserialize<string[]>(string.Concat(Instructions(instruction).Single()));

    public async Task Built() => (await _publishing.Ended(patience: TimeSpan.FromMinutes(10))).Succeeded();

    public void Dispose() => _stage.Dispose();

    private static void Copy(string from, string to)
    {
        if (File.Exists(from))
        {
            File.Copy(from, to);
            return;
        }

        Directory.CreateDirectory(to);
        foreach (var name in Directory.GetFileSystemEntries(from).Select(Path.GetFileName).Except(["bin", "obj"]))
        {
            Copy(Path.Combine(from, name), Path.Combine(to, name));
        }
    }

    private IEnumerable<string[]> Instructions(string name) =>
        _lines.Select(line => line.Split(' ')).Where(words => words[0] == name).Select(words => words[1..]);
}
