using Spectre.Console;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;

namespace SwarmOrleans.Cli.Running;

/// <summary>
/// Shows a job's progress on standard error until the job ends: as a live bar on a terminal, and as plain lines
/// elsewhere.
/// </summary>
internal sealed class ProgressDisplay(TimeProvider clock)
{
    /// <summary>
    /// Lines are printed at growing intervals, so that a run of days leaves a log of readable length.
    /// </summary>
    private const double LineIntervalGrowth = 1.2;

    private static readonly TimeSpan FirstLineInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxLineInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);

    public Task Show(WatchedJob job, Task run)
    {
        if (run.IsCompleted)
        {
            return Task.CompletedTask;
        }

        var isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return isTerminal ? ShowBar(job, run) : ShowLines(job, run);
    }

    private static string Describe(WatchedJob job, TimeLeftEstimator estimator)
    {
        var timeLeft = estimator.Update(job.IsWaiting ? null : job.Progress?.SpentFraction);
        return timeLeft is { } left ? $"{job.StatusText}, {TimeLeftEstimator.Describe(left)}" : job.StatusText;
    }

    private async Task ShowLines(WatchedJob job, Task run)
    {
        var estimator = new TimeLeftEstimator(clock);
        Terminal.Info($"{job.Title}: started");
        var interval = FirstLineInterval;
        while (!await CompletesWithin(run, interval))
        {
            var percentage = job.Progress?.SpentFraction is { } spent ? $"{100 * spent:0}%, " : "";
            Terminal.Info($"{job.Title}: {percentage}{Describe(job, estimator)}");
            var longerInterval = interval * LineIntervalGrowth;
            interval = longerInterval < MaxLineInterval ? longerInterval : MaxLineInterval;
        }
    }

    private Task ShowBar(WatchedJob job, Task run)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            Ansi = AnsiSupport.Yes,
        };
        var progress = AnsiConsole.Create(settings).Progress().AutoClear(true);
        progress.Columns(
            new ProgressBarColumn { Width = 16 },
            new PercentageColumn(),
            new TaskDescriptionColumn { Alignment = Justify.Left }
        );
        return progress.StartAsync(async display =>
        {
            var estimator = new TimeLeftEstimator(clock);
            var bar = display.AddTask(job.Title, maxValue: 1);
            do
            {
                bar.Description = Markup.Escape($"{job.Title}: {Describe(job, estimator)}");
                bar.IsIndeterminate = job.Progress?.SpentFraction is null;
                bar.Value = job.Progress?.SpentFraction ?? 0;
            } while (!await CompletesWithin(run, RedrawInterval));
        });
    }

    private async Task<bool> CompletesWithin(Task run, TimeSpan timeout)
    {
        await run.WaitAsync(timeout, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return run.IsCompleted;
    }
}
