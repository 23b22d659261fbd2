using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Gateway.Access;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>
/// Maps the dashboard's URLs to its pages. They need no API key; instead, all except the static assets go through
/// <see cref="SessionMiddleware"/>.
/// </summary>
internal static class DashboardRoutes
{
    public static void MapDashboard(this WebApplication app)
    {
        var sessions = app.Services.GetRequiredService<SessionMiddleware>();
        var pages = app.MapGroup("").AllowAnonymous();
        pages.MapGet("/assets/{name}", StaticAssets.Serve);
        pages.MapGet("/sign-in", sessions.AllowAnonymous(SignInPage.Show));
        pages.MapPost("/sign-in", sessions.AllowAnonymous(SignInPage.SignIn));
        pages.MapPost("/sign-out", sessions.AllowAnonymous(SignInPage.SignOut));
        pages.MapGet("/", sessions.RequireSignIn(JobsOverviewPage.Show));
        pages
            .MapGet(ClusterPage.Url, sessions.RequireSignIn(ClusterPage.Show))
            .WithMetadata(new OperatorRequestAttribute());
        pages.MapGet("/new", sessions.RequireSignIn(ProblemEditorPage.Show));
        pages
            .MapPost("/check", sessions.RequireSignIn(ProblemEditorPage.Check))
            .WithMetadata(new LargeRequestAttribute());
        pages
            .MapPost("/jobs", sessions.RequireSignIn(ProblemEditorPage.Submit))
            .WithMetadata(new LargeRequestAttribute());
        pages.MapGet("/jobs/{id}", sessions.RequireSignIn(JobDetailPage.Show));
        pages.MapGet("/jobs/{id}/{file}", sessions.RequireSignIn(JobDetailPage.Download));
        pages.MapPost("/jobs/{id}", sessions.RequireSignIn(JobDetailPage.PerformAction));
    }
}
