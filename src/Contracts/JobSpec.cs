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
    [property: Id(4)] long? Evaluations = null);
