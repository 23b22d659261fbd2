using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>One request of a browser, and the ways to answer it.</summary>
internal sealed record Visit(HttpContext Context, IGrainFactory Grains)
{
    /// <summary>Browsers keep cookies by host and not by port, so two servers on one machine need two names.</summary>
    public string CookieName => $"swarm-session-{Context.Request.Host.Port}".TrimEnd('-');

    public string? Token => Context.Request.Cookies[CookieName];

    public string Tenant => Context.Features.Get<Caller>()!.Tenant;

    public string JobId => Requests.Id($"jobs/{Context.Request.RouteValues["id"]}");

    /// <summary>Whether one of our scripts asks, which wants a part of a page and no redirection.</summary>
    public bool IsFromScript => Context.Request.Headers.ContainsKey("Swarm-Script");

    /// <summary>A message of ours as a sentence, unless it begins with a file's name.</summary>
    public static Html Notice(string kind, string message)
    {
        var startsWithWord = message != "" && message.Split(' ')[0].All(char.IsLetter);
        return $"""<p class="{kind}">{(startsWithWord ? char.ToUpperInvariant(message[0]) + message[1..] : message)}</p>""";
    }

    public string? Query(string name) => Context.Request.Query[name].FirstOrDefault(value => value != "");

    /// <summary>It is kept in memory, since a gateway may have no disk.</summary>
    public async Task<IFormCollection> Form(int mostBytes = 4 << 10)
    {
        try
        {
            Context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;
            return await Context.Request.ReadFormAsync(new FormOptions { MemoryBufferThreshold = mostBytes }, Context.RequestAborted);
        }
        catch (Exception fault) when (fault is InvalidDataException or InvalidOperationException or IOException)
        {
            throw new JobException(Fault.Invalid, $"the form is garbled, or over the limit of {mostBytes:N0} bytes and 1,000 files");
        }
    }

    public Task Redirect(string address)
    {
        (Context.Response.StatusCode, Context.Response.Headers.Location) = (StatusCodes.Status303SeeOther, address);
        return Task.CompletedTask;
    }

    public Task Send(Html markup)
    {
        Context.Response.ContentType = "text/html; charset=utf-8";
        return Context.Response.WriteAsync(markup.ToString());
    }

    /// <summary>A whole page.</summary>
    public Task Show(string title, Html main, params string[] scripts) => Send(Frame.Around(
        title,
        Html.Each(["page.css", "dashboard.css", "page.js"], Assets.Link),
        $"""<a class="brand" href="/">{Frame.Brand}</a>{Menu()}""",
        main,
        Html.Each(scripts, Assets.Link)));

    private Html Menu() => Context.Features.Get<Caller>() is null ? Html.Trusted("<nav></nav>") : $"""
        <nav><a href="/">Jobs</a><a href="/new">New job</a></nav>
        <form method="post" action="/sign-out"><span class="quiet">{Tenant}</span> <button>Sign out</button></form>
        """;
}
