using PuppeteerSharp;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>A real Chromium, for the tests of one class. It can reach no host but this one.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IBrowser _browser;

    private static string Program => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    public async ValueTask InitializeAsync()
    {
        Machine.Require(() => Program is not null, "chromium", "fonts-dejavu-core");
        _browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Program,
            Timeout = (int)Wait.Patience.TotalMilliseconds,
            DefaultViewport = new() { Width = 1280, Height = 900 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? default;

    /// <summary>With no cookies.</summary>
    internal async Task<Tab> Open() => new(await (await _browser.CreateBrowserContextAsync()).NewPageAsync());
}
