using Microsoft.Extensions.DependencyInjection;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.Reports.Pages;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>The operator's page of the dashboard, with the silos, the queues and each tenant's usage.</summary>
internal static class ClusterPage
{
    public const string Url = "/cluster";

    public static async Task Show(DashboardHttpContext page)
    {
        var status = await page.Grains.GetOperatorQueryGrain().GetClusterStatus();
        var now = page.Context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow();
        var blocks = ClusterStatusText.Describe(status.ToMessage(), now);
        await page.SendPage(
            "Cluster",
            $"""
            <main data-live="">
            <div id="title" class="title wide"><h1>Cluster</h1>{TextBlockHtml.RenderParagraphs(blocks)}</div>
            {TextBlockHtml.RenderCards(blocks)}
            </main>
            """,
            "live.js"
        );
    }
}
