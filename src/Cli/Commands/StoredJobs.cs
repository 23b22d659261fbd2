using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Silo;

namespace SwarmOrleans.Cli.Commands;

/// <summary>The jobs already in a store. A store that does not exist has none, and looking does not create it.</summary>
internal sealed class StoredJobs(string folder, EmbeddedSilo? silo, IReadOnlyList<string> ids) : IAsyncDisposable
{
    public static async Task<StoredJobs> Open(string folder, int threads = 1)
    {
        var silo = EmbeddedSilo.HasStore(folder) ? await EmbeddedSilo.Start(folder, threads) : null;
        return new StoredJobs(folder, silo, silo is null ? [] : await silo.JobIds());
    }

    /// <summary>The job with this id, or the only one whose id starts so.</summary>
    public IJobGrain Find(string start) => ids.Where(id => start != "" && id.StartsWith(start, StringComparison.Ordinal)).ToArray() switch
    {
        [var id] => silo!.Job(id),
        [] => throw new UsageException($"there is no job {Wording.Quote(start)} in the store '{folder}'; 'swarm list' shows the ids"),
        var several => throw new UsageException($"{Wording.Quote(start)} starts several ids: {Wording.List(several)}"),
    };

    /// <summary>Every job, oldest first. A damaged one is reported and passed over, so that it hides no other.</summary>
    public async Task<(List<JobStatus> Jobs, ExitCode Code)> ReadAll()
    {
        var (jobs, code) = (new List<JobStatus>(), ExitCode.Done);
        foreach (var id in ids)
        {
            try
            {
                jobs.Add(await silo!.Job(id).Status());
            }
            catch (JobException fault)
            {
                code = fault is JobNotFoundException ? code : Faults.Show(fault);
            }
        }

        return (jobs, code);
    }

    public ValueTask DisposeAsync() => silo?.DisposeAsync() ?? ValueTask.CompletedTask;
}
