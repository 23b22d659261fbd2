using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>A browser's request to the dashboard, with methods to read its input and to send the response.</summary>
internal sealed record DashboardHttpContext(HttpContext Context, IGrainFactory Grains)
{
    /// <summary>Browsers keep cookies by host and not by port, so two servers on one machine need two names.</summary>
    public string CookieName => $"swarm-session-{Context.Request.Host.Port}".TrimEnd('-');

    public string? SessionToken => Context.Request.Cookies[CookieName];

    public string Tenant => Context.Features.Get<AuthenticatedCaller>()!.Tenant;

    public string JobId => RequestParser.ParseJobId($"jobs/{Context.Request.RouteValues["id"]}");

    /// <summary>
    /// Whether the request comes from one of the dashboard's scripts, which needs an HTML fragment and no redirect.
    /// </summary>
    public bool IsFromScript => Context.Request.Headers.ContainsKey("Swarm-Script");

    private bool IsOperator => Context.Features.Get<AuthenticatedCaller>()?.IsOperator == true;

    private string HomeUrl => IsOperator ? ClusterPage.Url : "/";

    /// <summary>
    /// Renders an error or warning as a paragraph, and capitalises it unless it starts with a file name.
    /// </summary>
    public static Html RenderNotice(string kind, string message)
    {
        var startsWithWord = message != "" && message.Split(' ')[0].All(char.IsLetter);
        var sentence = startsWithWord ? char.ToUpperInvariant(message[0]) + message[1..] : message;
        return $"""<p class="{kind}">{sentence}</p>""";
    }

    public string? GetQueryValue(string name) => Context.Request.Query[name].FirstOrDefault(value => value != "");

    /// <summary>Reads the posted form into memory, because a gateway may have no disk to buffer it on.</summary>
    public async Task<IFormCollection> ReadForm(int maxBytes = 4 << 10)
    {
        try
        {
            Context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
            return await Context.Request.ReadFormAsync(
                new FormOptions { MemoryBufferThreshold = maxBytes },
                Context.RequestAborted
            );
        }
        catch (Exception exception) when (exception is InvalidDataException or InvalidOperationException or IOException)
        {
            throw new JobException(
                JobErrorKind.Invalid,
                $"the form is garbled, or over the limit of {maxBytes:N0} bytes and 1,000 files"
            );
        }
    }

    public Task Redirect(string address)
    {
        Context.Response.StatusCode = StatusCodes.Status303SeeOther;
        Context.Response.Headers.Location = address;
        return Task.CompletedTask;
    }

    public Task SendHtml(Html markup)
    {
        Context.Response.ContentType = "text/html; charset=utf-8";
        return Context.Response.WriteAsync(markup.ToString());
    }

    /// <summary>Sends a complete page with the dashboard's layout.</summary>
    public Task SendPage(string title, Html main, params string[] scripts) =>
        SendHtml(
            PageLayout.Render(
                title,
                Html.Each(["page.css", "dashboard.css", "page.js"], StaticAssets.CreateTag),
                $"""<a class="brand" href="{HomeUrl}">{PageLayout.Brand}</a>{RenderMenu()}""",
                main,
                Html.Each(scripts, StaticAssets.CreateTag)
            )
        );

    private Html RenderMenu() =>
        Context.Features.Get<AuthenticatedCaller>() is null
            ? Html.Trusted("<nav></nav>")
            : $"""
                <nav>{Html.If(!IsOperator, $"""<a href="/">Jobs</a><a href="/new">New job</a>""")}</nav>
                <form method="post" action="/sign-out"><span class="quiet">{Tenant}</span>
                <button>Sign out</button></form>
                """;
}
