using Spectre.Console;
using SwarmOrleans.Cli.Jobs;
using SwarmOrleans.Cli.Output;

namespace SwarmOrleans.Cli.Running;

/// <summary>Shows a job's progress on standard error until it ends: a live bar on a terminal, and plain lines elsewhere.</summary>
internal static class ProgressView
{
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    public static Task Show(FollowedJob job, Task run) =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? Lines(job, run) : Bar(job, run);

    /// <summary>The lines come ever more seldom, so that a run of days leaves a log that can be read.</summary>
    private static async Task Lines(FollowedJob job, Task run)
    {
        if (!run.IsCompleted)
        {
            Terminal.Say($"{job.Title}: started");
        }

        for (var pause = FirstLine; !await Ends(run, pause); pause = pause * 1.2 < LongestSilence ? pause * 1.2 : LongestSilence)
        {
            Terminal.Say($"{job.Title}: {(job.Progress?.Done is { } done ? $"{100 * done:0}%, " : "")}{job.News}");
        }
    }

    private static Task Bar(FollowedJob job, Task run) => run.IsCompleted ? Task.CompletedTask : AnsiConsole
        .Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes, Ansi = AnsiSupport.Yes })
        .Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn { Width = 16 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
        .StartAsync(async display =>
        {
            var bar = display.AddTask(job.Title, maxValue: 1);
            do
            {
                bar.Description = Markup.Escape($"{job.Title}: {job.News}");
                bar.IsIndeterminate = job.Progress?.Done is null;
                bar.Value = job.Progress?.Done ?? 0;
            }
            while (!await Ends(run, Redraw));
        });

    private static async Task<bool> Ends(Task run, TimeSpan patience)
    {
        await run.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return run.IsCompleted;
    }
}
