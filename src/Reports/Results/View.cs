using System.Text.Json;
using SwarmOrleans.Contracts;
using SwarmOrleans.Reports.Games;
using SwarmOrleans.Reports.Pages;
using SwarmOrleans.Reports.Searches;
using SwarmOrleans.Reports.Simulations;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Results;

/// <summary>
/// All in which one kind of solution is shown unlike another: as text, JSON, CSV and charts. This class itself shows a job that has none.
/// </summary>
internal class View(JobStatus job)
{
    /// <summary>The rule that ended the job, if that is worth telling.</summary>
    public virtual string? StopRule => job.Findings.StopReason;

    public virtual string? FoundBy => null;

    /// <summary>Why the solution is not what was asked for, where the exit code alone would not say.</summary>
    public virtual string? Complaint => null;

    /// <summary>Of the objectives that each of an evaluator's points has.</summary>
    public virtual string[] Objectives => ["objective"];

    /// <summary>Its part of result.csv: a kind, a name and a value in each.</summary>
    public virtual IEnumerable<object?[]> Rows => [];

    protected JobStatus Job => job;

    public static View Of(JobStatus job) => job.Findings.Solution switch
    {
        Point best => new PointView(job, best),
        Front front => new FrontView(job, front),
        Equilibrium game => new GameView(job, game),
        SimulationReport report => new SimulationView(job, report),
        _ => new View(job),
    };

    public virtual IEnumerable<Passage> Describe() => [];

    /// <summary>Writes its properties of the result.</summary>
    public virtual void Write(Utf8JsonWriter json)
    {
    }

    /// <summary>Its own CSV files.</summary>
    public virtual IEnumerable<ResultFile> Files(IArchive archive) => [];

    public virtual IEnumerable<Figure> Figures(Dossier dossier) => [];
}
