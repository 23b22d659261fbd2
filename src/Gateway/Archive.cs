using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Gateway;

/// <summary>Reads one tenant's jobs from the grains, for a gateway or beside an embedded silo.</summary>
internal sealed class Archive(IGrainFactory grains, string tenant) : IArchive
{
    private const int PageSize = 200;

    public Task<HistoryRow[]> History(string id) => grains.Catalog().History(tenant, id);

    public async IAsyncEnumerable<Evaluation> Evaluations(string id)
    {
        var catalog = grains.Catalog();
        for (var after = 0L; await catalog.Evaluations(tenant, id, after, PageSize) is [_, ..] page; after = page[^1].Number)
        {
            foreach (var evaluation in page)
            {
                yield return evaluation;
            }
        }
    }

    public async IAsyncEnumerable<ResultTable> Series(string id, string kind)
    {
        for (var page = new SeriesPage(Rows: null, Next: 0); page.Next is { } next;)
        {
            page = await grains.Catalog().Series(tenant, id, kind, next);
            if (page.Rows is { } rows)
            {
                yield return rows;
            }
        }
    }

    public async Task<string> Report(string id) => JobArticle.Report(await grains.Catalog().Dossier(tenant, id));
}
