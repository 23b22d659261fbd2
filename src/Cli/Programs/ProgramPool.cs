using System.Collections.Concurrent;
using System.ComponentModel;
using Google.Protobuf.WellKnownTypes;
using SwarmOrleans.Client;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Cli.Programs;

/// <summary>Answers points with the user's command. A process is used again for as long as all goes well with it, and no longer.</summary>
internal sealed class ProgramPool(string command, bool oneShot, EvaluatorTerms terms) : IAsyncDisposable
{
    /// <summary>For a program to close its files after its last answer.</summary>
    private static readonly TimeSpan TimeToTidy = TimeSpan.FromSeconds(2);

    private readonly Habits _habits = new(oneShot);
    private readonly ConcurrentStack<ChildProcess> _idle = [];

    public async Task<IReadOnlyDictionary<string, double>> Attempt(Struct variables, CancellationToken cancel)
    {
        while (true)
        {
            var isFresh = !_idle.TryPop(out var child);
            child ??= Start();
            Dictionary<string, double>? answer = null;
            try
            {
                DropLeftovers(child, isFresh);
                answer = await new Exchange(child, _habits, terms).Run($"{new Candidate(variables)}", isFresh, cancel);
            }
            finally
            {
                await Keep(child, hasAnswered: answer is not null);
            }

            if (answer is not null)
            {
                return answer;
            }
        }
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_idle.Select(Dismiss));

    private async Task Dismiss(ChildProcess child)
    {
        using (child)
        {
            child.HangUp();
            using var tidying = new CancellationTokenSource(TimeToTidy);
            var reader = new AnswerReader(terms.Outputs);
            var hearing = child.Lines.ReadAllAsync(tidying.Token).AnyAsync(line => reader.Read(line) is not null).AsTask();
            await Task.WhenAll(hearing, child.Exit(TimeToTidy)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (hearing is { IsCompletedSuccessfully: true, Result: true })
            {
                throw Exchange.OutOfStep();
            }
        }
    }

    private ChildProcess Start()
    {
        try
        {
            return new ChildProcess(command);
        }
        catch (Win32Exception fault)
        {
            throw new IOException($"cannot start the evaluator: {fault.Message}; try fewer --workers");
        }
    }

    /// <summary>A second answer to the last point would be taken for this point's, and every later one would be out of step.</summary>
    private void DropLeftovers(ChildProcess child, bool isFresh)
    {
        var reader = new AnswerReader(terms.Outputs);
        for (var left = isFresh ? 0 : child.Lines.Count; left > 0 && child.Lines.TryRead(out var line); left--)
        {
            if (reader.Read(line) is not null)
            {
                throw Exchange.OutOfStep();
            }
        }
    }

    private async Task Keep(ChildProcess child, bool hasAnswered)
    {
        if (!hasAnswered)
        {
            child.Dispose();
        }
        else if (child.IsListening)
        {
            child.Errors.Clear();
            _idle.Push(child);
        }
        else
        {
            await Dismiss(child);
        }
    }
}
