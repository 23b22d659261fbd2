using System.Runtime.CompilerServices;

namespace SwarmOrleans.Grains;

internal static class Awaiting
{
    /// <summary>Waits on the grain's own scheduler for a task to end, however it does.</summary>
    public static ConfiguredTaskAwaitable Quietly(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}

/// <summary>Lets some calls of a grain wait for what another does.</summary>
internal sealed class Signal
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Raise()
    {
        _next.SetResult();
        _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    /// <summary>Ends at the next raise, after this long, or on cancellation, and never throws.</summary>
    public ConfiguredTaskAwaitable Wait(TimeSpan patience, CancellationToken cancel) =>
        _next.Task.WaitAsync(patience > TimeSpan.Zero ? patience : TimeSpan.Zero, cancel).Quietly();
}
