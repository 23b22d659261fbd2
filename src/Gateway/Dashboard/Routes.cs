using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Gateway.Access;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>The dashboard's addresses. In place of the API's key, all but the assets go past the <see cref="Porter"/>.</summary>
internal static class Routes
{
    public static void MapDashboard(this WebApplication app)
    {
        var (porter, pages) = (app.Services.GetRequiredService<Porter>(), app.MapGroup("").AllowAnonymous());
        pages.MapGet("/assets/{name}", Assets.Serve);
        pages.MapGet("/sign-in", porter.ForAnyone(SignInPage.Show));
        pages.MapPost("/sign-in", porter.ForAnyone(SignInPage.Enter));
        pages.MapPost("/sign-out", porter.ForAnyone(SignInPage.Leave));
        pages.MapGet("/", porter.ForTenants(ListPage.Show));
        pages.MapGet("/new", porter.ForTenants(EditorPage.Show));
        pages.MapPost("/check", porter.ForTenants(EditorPage.Check)).WithMetadata(new CarriesProblemAttribute());
        pages.MapPost("/jobs", porter.ForTenants(EditorPage.Submit)).WithMetadata(new CarriesProblemAttribute());
        pages.MapGet("/jobs/{id}", porter.ForTenants(DetailPage.Show));
        pages.MapGet("/jobs/{id}/{file}", porter.ForTenants(DetailPage.Download));
        pages.MapPost("/jobs/{id}", porter.ForTenants(DetailPage.Act));
    }
}
