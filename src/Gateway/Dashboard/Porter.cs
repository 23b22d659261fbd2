using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>Lets a browser in by its session, turns away what other sites send, and makes a page of every fault.</summary>
internal sealed class Porter(IGrainFactory grains, Doorkeeper doorkeeper, Refusals refusals)
{
    private const string Policy = $"{Frame.Policy}; script-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'";

    public RequestDelegate ForTenants(Func<Visit, Task> serve) => ForAnyone(async visit =>
    {
        var keyHash = visit.Token is { } token ? await grains.Sessions().KeyHash(ApiKey.Hash(token)) : null;
        using var pass = await doorkeeper.Admit(visit.Context, keyHash ?? throw new JobException(Fault.Unauthenticated, "please sign in"));
        await serve(visit);
    });

    public RequestDelegate ForAnyone(Func<Visit, Task> serve) => async context =>
    {
        var (visit, request, headers) = (new Visit(context, grains), context.Request, context.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        headers["Referrer-Policy"] = "same-origin";
        try
        {
            await (HttpMethods.IsGet(request.Method) || IsFromOurPage(request)
                ? serve(visit)
                : Refuse(visit, StatusCodes.Status403Forbidden, "this request did not come from the dashboard's own pages"));
        }
        catch (JobException fault) when (fault.Fault == Fault.Unauthenticated && !visit.IsFromScript)
        {
            await visit.Redirect(SignInPage.Address(next: request.GetEncodedPathAndQuery()));
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            var status = refusals.StatusOf(fault);
            await Refuse(visit, Refusals.HttpStatusOf(status), status.Message);
        }
    };

    /// <summary>
    /// A browser says where a request comes from, and no page can make it lie. It sends the first header only over TLS or to localhost.
    /// </summary>
    private static bool IsFromOurPage(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [var site]
        ? site == "same-origin"
        : request.Headers.Origin is [{ } origin] && origin.Split("://") is [_, var host] && host == request.Host.Value;

    private static Task Refuse(Visit visit, int status, string message)
    {
        visit.Context.Response.StatusCode = status;
        visit.Context.Response.Headers.ContentDisposition = default;
        var notice = Visit.Notice("error", message);
        return visit.IsFromScript ? visit.Send(notice) : visit.Show("Not done", $"""
            <main><div class="card narrow"><h1>That did not work</h1>{notice}<p><a href="/">Back to the jobs</a></p></div></main>
            """);
    }
}
