using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Results;

namespace SwarmOrleans.Gateway.Dashboard;

/// <summary>One job: its report as it stands, what can be done with it, and its files.</summary>
internal static class DetailPage
{
    private static readonly Deed[] Deeds =
    [
        new("Pause", job => job.IsDue, grain => grain.Pause()),
        new("Resume", job => job.State == JobState.Paused, grain => grain.Resume()),
        new("Cancel", job => !job.HasEnded, grain => grain.Cancel(), "End this job for good? It keeps what it has found."),
        new("Delete", job => !job.IsDue, grain => grain.Delete(), "Remove this job and all that is stored of it?"),
    ];

    public static async Task Show(Visit visit)
    {
        var catalog = visit.Grains.Catalog();
        if (visit.Context.Request.Headers.IfNoneMatch == $"\"{await catalog.Revision(visit.Tenant, visit.JobId)}\"")
        {
            visit.Context.Response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        var dossier = await catalog.Dossier(visit.Tenant, visit.JobId);
        var job = dossier.Job;
        await visit.Show(job.Name, $"""
            <main{Html.If(!job.HasEnded, $" data-live=\"{job.Revision}\"")}>
            {JobArticle.Of(dossier, Actions(job))}
            <section id="files" class="card wide"><h2>Download</h2><p class="files">
            {Html.Each(Files(visit, job), file =>
                $"""<a href="/jobs/{job.Id}/{Uri.EscapeDataString(file.Name)}" download>{file.Name}</a> """)}
            </p></section>
            </main>
            """, [.. Frame.Charting, "live.js"]);
    }

    public static async Task Act(Visit visit)
    {
        var name = (await visit.Form())["action"];
        var deed = Array.Find(Deeds, one => one.Name == name) ?? throw new JobException(Fault.Invalid, "there is no such action");
        await deed.Do(await visit.Grains.Own(visit.Tenant, visit.JobId));
        await visit.Redirect(deed == Deeds[^1] ? "/" : $"/jobs/{visit.JobId}");
    }

    public static async Task Download(Visit visit)
    {
        var (job, response) = (await visit.Grains.Catalog().Status(visit.Tenant, visit.JobId), visit.Context.Response);
        var file = Files(visit, job).FirstOrDefault(one => one.Name.Equals(visit.Context.Request.RouteValues["file"]))
            ?? throw new JobException(Fault.NotFound, $"job {job.Id} has no such file");
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName($"{ResultFile.Stem(job.Name, job.Id)}-{file.Name}");
        (response.ContentType, response.Headers.ContentDisposition) = ("application/octet-stream", $"{disposition}");

        // It is not flushed if writing fails, so that a fault at the start can still be shown.
        var writer = new StreamWriter(response.Body, bufferSize: 1 << 16);
        await file.Write(writer);
        await writer.FlushAsync();
    }

    private static IEnumerable<ResultFile> Files(Visit visit, JobStatus job) => ResultFile.Of(job, new Archive(visit.Grains, visit.Tenant));

    private static Html Actions(JobStatus job) => $"""
        <form class="actions" method="post">
        {Html.Each(Deeds.Where(deed => deed.Fits(job)), deed =>
            $"""<button id="{deed.Name}" name="action" value="{deed.Name}" data-question="{deed.Question}">{deed.Name}</button>""")}
        </form>
        <a id="copy" class="button" href="/new?copy={job.Id}">Edit a copy</a>
        """;

    /// <param name="Question">Asked first, if it cannot be undone.</param>
    private sealed record Deed(string Name, Func<JobStatus, bool> Fits, Func<IJobGrain, Task> Do, string? Question = null);
}
