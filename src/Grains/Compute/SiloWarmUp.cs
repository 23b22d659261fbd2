using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// Has the runtime load and compile what a command's first job will need. A silo starts on one core, so another can do
/// that in the meantime.
/// </summary>
public static class SiloWarmUp
{
    private const string Problem = """
        variables: {x: {min: -1, max: 1, size: 2}}
        minimize: x[1]^2 + x[2]^2
        stop: {evaluations: 1000}
        """;

    /// <summary>Runs a tiny search, and serialises it. Nothing depends on the outcome.</summary>
    /// <param name="after">Work that the silo's start waits for, and that should therefore go first.</param>
    public static async Task Run(Task after, Task<IServiceProvider> services)
    {
        await after;
        var tables = new UploadedTableProvider(new Dictionary<string, string>());
        var search = ProblemReader.Read(new("warm-up", Problem), tables, new ProblemOverrides()).BeginSearch(seed: 0);
        search.RunToEnd();

        var serializer = (await services).GetRequiredService<Serializer>();
        _ = serializer.GetSerializer<JobSpec>();
        _ = serializer.GetSerializer<JobRecord>();
        _ = serializer.GetSerializer<PointSolution>();
        _ = serializer.SerializeToArray(search.State);
    }
}
