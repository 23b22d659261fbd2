using System.Diagnostics;
using System.Text.Json;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Client.Workers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Cli.Programs;

/// <summary>One point put to one process, up to its answer, its exit or the end of its time.</summary>
internal sealed class Exchange(ChildProcess child, Habits habits, EvaluatorTerms terms)
{
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private readonly AnswerReader _reader = new(terms.Outputs);
    private readonly HashSet<string> _strays = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TimeSpan? _patience = habits.IsOneShot ? null : habits.Patience;
    private TimeSpan? _hungUpAt;

    /// <param name="isFresh">Whether the process has yet to answer a point.</param>
    /// <returns>Null if the point has not had a fair try, and should go to a new process.</returns>
    public async Task<Dictionary<string, double>?> Run(string point, bool isFresh, CancellationToken cancel)
    {
        var (fields, hasEnded) = await Listen(child.Send(point), habits.IsOneShot ? TimeSpan.Zero : _patience, cancel);
        var code = hasEnded ? await child.Exit(TimeToExit) : null;
        cancel.ThrowIfCancellationRequested();
        if (_patience is { } patience && _hungUpAt is { } hungUp && _strays.Count == 0 && (fields is not null || hasEnded))
        {
            if (code == 0 && _reader.Chatter.IsEmpty && habits.AllowsMoreTime(patience))
            {
                return null;
            }

            habits.SpokeAfterSilence(patience, _clock.Elapsed - hungUp, answered: fields is not null);
        }

        if (fields is null)
        {
            var hadLeft = !isFresh && hasEnded && _hungUpAt is null && (code == 0 || child.HasUnreadInput);
            return hadLeft ? null : throw Failure(hasEnded, code);
        }

        habits.Logged(_strays);
        if (_hungUpAt is null)
        {
            habits.AnsweredFreely();
        }

        // What answers before it has read the point is still speaking of the last one.
        return !isFresh && child.HasUnreadInput ? throw OutOfStep() : _reader.Outputs(fields);
    }

    public static UsageException OutOfStep() => new("the evaluator printed two answers to one point, so some that are stored may "
        + "belong to other points; have it print its outputs once for each, and run the problem anew");

    /// <param name="silence">How long it may say nothing before it is hung up on.</param>
    private async Task<(Dictionary<string, JsonElement>? Fields, bool HasEnded)> Listen(
        Task sending, TimeSpan? silence, CancellationToken cancel)
    {
        while (true)
        {
            var mayHangUp = silence is not null && _hungUpAt is null;
            var deadline = mayHangUp ? Min(silence!.Value, terms.Timeout) : Max(terms.Timeout, _hungUpAt + Habits.AtOnce ?? default);
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            timer.CancelAfter(Max(deadline - _clock.Elapsed, TimeSpan.Zero));
            try
            {
                if (!await child.Lines.WaitToReadAsync(timer.Token))
                {
                    return (null, true);
                }
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
            }

            while (_clock.Elapsed < deadline + Habits.AtOnce && child.Lines.TryRead(out var line))
            {
                if (_reader.Read(line) is { } answer)
                {
                    return (answer, false);
                }

                // Were this its answer, it would now wait for the next point while we waited for this one.
                silence = _reader.Stray is { } keys && !habits.IsLogEntry(keys) && _strays.Add(keys) ? TimeSpan.Zero : silence;
            }

            if (timer.IsCancellationRequested || _clock.Elapsed >= deadline)
            {
                if (!mayHangUp)
                {
                    return (null, false);
                }

                await sending.WaitAsync(Max(terms.Timeout - _clock.Elapsed, TimeSpan.Zero), cancel)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                child.HangUp();
                _hungUpAt = _clock.Elapsed;
            }
        }
    }

    private static TimeSpan Min(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan Max(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private AttemptException Failure(bool hasEnded, int? code)
    {
        var wanted = $"{{{string.Join(", ", terms.Outputs.Take(3).Select(name => $"\"{name}\": 1.5"))}}}";
        var what = (hasEnded, code) switch
        {
            (false, _) => $"it gave no answer within the timeout of {Words.Duration(terms.Timeout)}"
                + (_patience is null ? "" : "; if it printed one, it must flush its output"),
            (_, null or 0) when _strays.Contains(AnswerReader.NotJson) =>
                $"what it printed is not valid JSON; names need double quotes, and numbers a decimal point, as in {wanted}",
            (_, null or 0) => $"it printed no answer; it must print a line such as {wanted} on standard output, before it exits",
            _ => $"it exited with code {code}",
        };
        return new AttemptException(what + child.Errors.Under("Its error output ends") + _reader.Chatter.Under("Its output ends"));
    }
}
