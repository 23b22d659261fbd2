using System.Text;

namespace SwarmOrleans.Language.Sources;

/// <summary>Supplies the CSV files that a problem names. The reader of a problem opens no path by itself.</summary>
internal interface ITableFiles
{
    /// <param name="path">As the problem writes it.</param>
    /// <param name="mention">Where the problem names the file, for errors.</param>
    SourceText Open(string path, Encoding? encoding, Place mention);
}

/// <summary>Tables that travel with their problem, as decoded text under the paths that it uses.</summary>
internal sealed class BundledTables(IReadOnlyDictionary<string, string> tables) : ITableFiles
{
    public SourceText Open(string path, Encoding? encoding, Place mention) => tables.TryGetValue(path, out var text)
        ? TextDecoder.Tidy(path, text)
        : throw mention.Error($"the table {Wording.Quote(path)} was not sent with the problem");
}
