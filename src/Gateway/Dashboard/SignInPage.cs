using Microsoft.AspNetCore.Http;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>The key is sent once, in the body of a form. The browser then holds a token for these pages alone.</summary>
internal static class SignInPage
{
    public static string Address(string next) => next == "/" ? "/sign-in" : $"/sign-in?next={Uri.EscapeDataString(next)}";

    public static Task Show(Visit visit) => Show(visit, visit.Query("next"), notice: null);

    public static async Task Enter(Visit visit)
    {
        var form = await visit.Form();
        var (keyHash, next) = (ApiKey.Hash($"{form["key"]}".Trim()), $"{form["next"]}");
        if (await visit.Grains.Catalog().Identify(keyHash) is null)
        {
            visit.Context.Response.StatusCode = StatusCodes.Status403Forbidden;
            await Show(visit, next, Visit.Notice("error", "This key is unknown, or has been revoked."));
            return;
        }

        var token = ApiKey.Secret();
        await visit.Grains.Sessions().Open(ApiKey.Hash(token), keyHash);
        visit.Context.Response.Cookies.Append(visit.CookieName, token, new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = ISessionGrain.Term,

            // Behind a proxy that ends TLS, only the browser knows of it.
            Secure = visit.Context.Request.IsHttps
                || $"{visit.Context.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
        });
        await visit.Redirect(IsOurs(next) ? next : "/");
    }

    public static async Task Leave(Visit visit)
    {
        await visit.Grains.Sessions().Close(ApiKey.Hash(visit.Token ?? ""));
        visit.Context.Response.Cookies.Delete(visit.CookieName);
        await visit.Redirect(Address(next: "/"));
    }

    /// <summary>A browser would take two slashes, or a slash and a backslash, for the start of another host.</summary>
    private static bool IsOurs(string address) => address is ['/', not '/', ..] && address.All(c => c is > ' ' and <= '~' and not '\\');

    private static Task Show(Visit visit, string? next, Html? notice) => visit.Show("Sign in", $"""
        <main><form class="card narrow" method="post" action="/sign-in">
        <h1>Sign in</h1>
        <label class="field">Your tenant's API key
        <input name="key" type="password" autocomplete="current-password" required autofocus></label>
        <input name="next" type="hidden" value="{next}">
        <div role="alert">{notice}</div>
        <p><button class="primary">Sign in</button></p>
        <p class="quiet"><code>swarm serve</code> prints a key at its first start, and <code>swarm tenant add NAME</code> makes another.</p>
        </form></main>
        """);
}
