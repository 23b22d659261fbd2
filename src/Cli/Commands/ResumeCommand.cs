using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Contracts;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class ResumeCommand : SwarmCommand
{
    private static readonly Argument<string?> Job = new("JOB")
    {
        Description = "A job's id, or the start of it; by default, all unfinished jobs",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ResumeCommand()
        : base("resume", "Continue interrupted jobs to their end", Threads, Out, Json, Store) => Arguments.Add(Job);

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        using var interruption = new Interruption();
        await using var stored = await StoredJobs.Open(parsed.StoreFolder(), parsed.ThreadCount());
        var runner = new JobRunner(parsed.CreateReporter(), parsed.ResumeCommandLine(), interruption.Token);
        if (parsed.GetValue(Job) is { } id)
        {
            var job = stored.Find(id);
            return await job.Start()
                ? await runner.Run([job], parallelism: 1)
                : throw new JobException($"job {job.GetPrimaryKeyString()} is already running in another process");
        }

        var (all, code) = await stored.ReadAll();
        var unfinished = all.Where(status => !status.HasEnded).ToLookup(status => status.State == JobState.Running);
        foreach (var elsewhere in unfinished[true])
        {
            Terminal.Say($"job {elsewhere.Id} is already running in another process");
        }

        if (!unfinished[false].Any())
        {
            Terminal.Say($"there is nothing to resume in the store '{parsed.StoreFolder()}'");
        }

        return code.Or(await runner.Run([.. unfinished[false].Select(status => stored.Find(status.Id))], parsed.ThreadCount()));
    }
}
