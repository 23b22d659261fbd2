using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SwarmOrleans.Contracts;

/// <summary>A problem as it was submitted. It carries its tables, so a job never depends on a file again.</summary>
/// <param name="Tables">Each CSV file's text, under the path that the problem uses.</param>
/// <param name="Algorithm">Replaces the file's algorithm.</param>
/// <param name="Evaluations">Replaces the file's budget.</param>
[GenerateSerializer, Immutable, Alias("job-spec")]
internal sealed record JobSpec(
    [property: Id(0)] string FileName,
    [property: Id(1)] string Text,
    [property: Id(2)] Dictionary<string, string> Tables,
    [property: Id(3)] string? Algorithm = null,
    [property: Id(4)] long? Evaluations = null)
{
    public long Characters => Text.Length + Tables.Sum(table => (long)table.Key.Length + table.Value.Length);

    /// <summary>The same for two specs only if they are alike.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var tables = Tables.OrderBy(table => table.Key, StringComparer.Ordinal).SelectMany(table => new[] { table.Key, table.Value });
        foreach (var part in tables.Concat([FileName, Text, Algorithm ?? "", $"{Evaluations}"]))
        {
            hash.AppendData(BitConverter.GetBytes(part.Length));
            hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);
    }
}
