using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SwarmOrleans.Contracts;

/// <summary>
/// A problem as it was submitted. It includes the text of its tables, so a job never reads a file again.
/// </summary>
/// <param name="Tables">Each CSV file's text, under the path that the problem uses.</param>
/// <param name="Algorithm">Replaces the file's algorithm.</param>
/// <param name="Evaluations">Replaces the file's budget.</param>
[GenerateSerializer, Immutable, Alias("job-spec")]
public sealed record JobSpec(
    [property: Id(0)] string FileName,
    [property: Id(1)] string Text,
    [property: Id(2)] Dictionary<string, string> Tables,
    [property: Id(3)] string? Algorithm = null,
    [property: Id(4)] long? Evaluations = null
)
{
    /// <summary>
    /// Whether rows of a table that are not data are skipped. False in specs stored by version 0.1.0, which read every
    /// row as data.
    /// </summary>
    [Id(5)]
    public bool LeavesOutRows { get; init; } = true;

    /// <summary>Replaces the file's limit on time.</summary>
    [Id(6)]
    public TimeSpan? Time { get; init; }

    public long CharacterCount => Text.Length + Tables.Sum(table => (long)table.Key.Length + table.Value.Length);

    /// <summary>Whether a job with that fingerprint was made from this spec, by any release.</summary>
    public bool Matches(string fingerprint) =>
        fingerprint == ComputeFingerprint()
        || fingerprint == (this with { LeavesOutRows = false }).ComputeFingerprint();

    /// <summary>Computes a hash that is equal for two specs only if they have the same content.</summary>
    public string ComputeFingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var tables = Tables
            .OrderBy(table => table.Key, StringComparer.Ordinal)
            .SelectMany(table => new[] { table.Key, table.Value });
        string[] flags = LeavesOutRows && Tables.Count > 0 ? [nameof(LeavesOutRows)] : [];
        string[] time = Time is null ? [] : [$"{nameof(Time)} {Time}"];
        string[] parts = [.. tables, FileName, Text, Algorithm ?? "", $"{Evaluations}", .. flags, .. time];
        foreach (var part in parts)
        {
            hash.AppendData(BitConverter.GetBytes(part.Length));
            hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);
    }
}
