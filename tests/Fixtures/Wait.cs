namespace SwarmOrleans.Tests.Fixtures;

internal static class Wait
{
    /// <summary>Only a hang lasts this long. No test measures time.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task Until(Func<bool> condition) => Until(() => Task.FromResult(condition()));

    public static async Task Until(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!await condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
