using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Results;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Pages;

/// <summary>A job's page, in the dashboard or as a report. Each part has an id, by which a live page brings it up to date.</summary>
internal static class JobArticle
{
    public static string Report(Dossier dossier) => Frame.File(dossier.Job.Name, Of(dossier, actions: Html.Empty));

    public static Html Of(Dossier dossier, Html actions)
    {
        var (job, view) = (dossier.Job, View.Of(dossier.Job));
        var (passages, figures) = (ResultText.Of(job).ToArray(), view.Figures(dossier).ToLookup(figure => figure.IsGrid));
        var idle = job is { IsDue: true, Findings.Solution: null, WaitsForWorkers: false };
        var isSolved = job.Findings.Solution?.IsAcceptable == true;
        var notes = Passages.Notes(idle ? [new Note("There is no result yet.")] : passages);
        return $"""
            <div id="title" class="title wide"><h1>{job.Name}</h1>{Badge(job, isSolved)}<div class="actions">{actions}</div></div>
            <div id="facts" class="card wide"><dl>{Facts(job, view)}</dl>{notes}</div>
            {Html.Each(figures[false], figure => figure.ToHtml())}
            {Passages.Cards(passages)}
            {Html.Each(figures[true], figure => figure.ToHtml())}
            <details id="problem" class="card wide"><summary><h2>The problem file</h2></summary>
            <pre tabindex="0">{dossier.Text}</pre></details>
            """;
    }

    /// <param name="isSolved">Whether it has a solution that is acceptable.</param>
    public static Html Badge(JobStatus job, bool isSolved)
    {
        var (look, text) = job.State == JobState.Succeeded && !isSolved
            ? ("unsolved", ResultText.Unsolved)
            : (job.StateName, ResultText.State(job));
        return $"""<span class="badge {look}">{text}</span>""";
    }

    /// <summary>A script puts it in the reader's own zone.</summary>
    public static Html Time(DateTimeOffset time) =>
        $"""<time datetime="{time.UtcDateTime:s}Z">{time.UtcDateTime:yyyy-MM-dd HH:mm} UTC</time>""";

    private static Html Facts(JobStatus job, View view)
    {
        var spent = job is { HasEnded: false, Progress.Done: { } done }
            ? (Html)$"""<progress value="{done:0.###}" aria-label="Budget spent"></progress> {done:0%}"""
            : null;
        (string Name, object? Value)[] facts =
        [
            ("Evaluations", $"{job.Findings.Evaluations:N0}"),
            ("So far", job.HasEnded ? null : job.Progress.Summary),
            ("Budget spent", spent),
            ("Time", Words.Duration(job.Elapsed)),
            ("Stop rule", view.StopRule),
            ("Algorithm", job.Algorithm),
            ("Found by", view.FoundBy),
            ("Seed", job.Seed),
            ("Created", Time(job.Created)),
            ("Job", job.Id),
        ];
        return Html.Each(facts.Where(fact => fact.Value is not null), fact => $"<div><dt>{fact.Name}</dt><dd>{fact.Value}</dd></div>");
    }
}
