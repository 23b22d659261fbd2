using Microsoft.AspNetCore.Http;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>
/// The dashboard's sign-in page. The API key is sent once, in the body of a form. After that the browser holds a
/// session token that is valid only for the dashboard.
/// </summary>
internal static class SignInPage
{
    public static string GetUrl(string next) =>
        next == "/" ? "/sign-in" : $"/sign-in?next={Uri.EscapeDataString(next)}";

    public static Task Show(DashboardHttpContext page) => Show(page, page.GetQueryValue("next"), notice: null);

    public static async Task SignIn(DashboardHttpContext page)
    {
        var form = await page.ReadForm();
        var keyHash = ApiKey.Hash($"{form["key"]}".Trim());
        var next = $"{form["next"]}";
        var isTenant = await page.Grains.GetQueryGrain().FindTenant(keyHash) is not null;
        if (!isTenant && !await page.Grains.GetOperatorQueryGrain().IsOperatorKey(keyHash))
        {
            page.Context.Response.StatusCode = StatusCodes.Status403Forbidden;
            await Show(
                page,
                next,
                DashboardHttpContext.RenderNotice("error", "This key is unknown, or has been revoked.")
            );
            return;
        }

        var token = ApiKey.GenerateSecret();
        await page.Grains.GetSessionGrain().Open(ApiKey.Hash(token), keyHash);
        var cookie = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = IBrowserSessionGrain.SessionLifetime,
            Secure = UsesTls(page.Context.Request),
        };
        page.Context.Response.Cookies.Append(page.CookieName, token, cookie);
        var tenantsPage = IsLocalUrl(next) && next != ClusterPage.Url ? next : "/";
        await page.Redirect(isTenant ? tenantsPage : ClusterPage.Url);
    }

    public static async Task SignOut(DashboardHttpContext page)
    {
        await page.Grains.GetSessionGrain().Close(ApiKey.Hash(page.SessionToken ?? ""));
        page.Context.Response.Cookies.Delete(page.CookieName);
        await page.Redirect(GetUrl(next: "/"));
    }

    /// <summary>
    /// Whether a URL stays on this server. A browser reads two slashes, or a slash and a backslash, as the start of
    /// another host.
    /// </summary>
    private static bool IsLocalUrl(string address) =>
        address is ['/', not '/', ..] && address.All(c => c is > ' ' and <= '~' and not '\\');

    /// <summary>
    /// Behind a proxy that terminates TLS, only the browser's Origin header shows that TLS is in use.
    /// </summary>
    private static bool UsesTls(HttpRequest request) =>
        request.IsHttps || $"{request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal);

    private static Task Show(DashboardHttpContext page, string? next, Html? notice) =>
        page.SendPage(
            "Sign in",
            $"""
            <main><form class="card narrow" method="post" action="/sign-in">
            <h1>Sign in</h1>
            <label class="field">Your tenant's API key
            <input name="key" type="password" autocomplete="current-password" required autofocus></label>
            <input name="next" type="hidden" value="{next}">
            <div role="alert">{notice}</div>
            <p><button class="primary">Sign in</button></p>
            <p class="quiet"><code>swarm serve</code> prints a key at its first start,
            and <code>swarm tenant add NAME</code> makes another.
            The operator signs in with the key from <code>swarm operator key</code>.</p>
            </form></main>
            """
        );
}
