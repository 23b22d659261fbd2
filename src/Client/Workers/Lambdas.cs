using SwarmOrleans.V1;

namespace SwarmOrleans.Client.Workers;

/// <summary>Makes attempts out of a user's C# function.</summary>
internal static class Lambdas
{
    /// <summary>A function that overruns its time is told so by its token, and is not waited for.</summary>
    public static Attempt Of(Func<Candidate, CancellationToken, Task<IReadOnlyDictionary<string, double>>> function, Evaluator terms) =>
        async (variables, cancel) =>
        {
            using var overdue = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            overdue.CancelAfter(terms.Timeout.ToTimeSpan());
            try
            {
                return await function(new Candidate(variables), overdue.Token).WaitAsync(overdue.Token).ConfigureAwait(false);
            }
            catch (Exception fault)
            {
                cancel.ThrowIfCancellationRequested();
                throw new AttemptException(overdue.IsCancellationRequested
                    ? $"it gave no answer within the timeout of {terms.Timeout.ToTimeSpan().TotalSeconds} s"
                    : $"it threw {fault.GetType().Name}: {fault.Message}");
            }
        };

    /// <summary>Each call gets a thread of its own, so that a function which blocks holds up no heartbeat.</summary>
    public static Attempt Of(Func<Candidate, double> function, Evaluator terms) => terms.Outputs is [var output]
        ? Of(
            (point, cancel) => Task.Factory.StartNew(
                IReadOnlyDictionary<string, double> () => new Dictionary<string, double> { [output] = function(point) },
                cancel,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default),
            terms)
        : throw new ArgumentException($"the job has {terms.Outputs.Count} outputs; return them in a dictionary", nameof(function));
}
