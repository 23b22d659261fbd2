using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Grains.Swarms;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>
/// A simulation on agent grains. This grain plans each step on a copy of their state, and then has them take it. A plan in the making
/// is never saved: after a crash it is made again.
/// </summary>
internal sealed class SimulationRun(
    Scenario scenario, Course course, Troupe troupe, Series series, Logbook logbook, Checkpoints checkpoints, Workload workload) : IRun
{
    private const string ChanceWarning =
        "the model draws random numbers, so these figures are of one run and may be lucky; compare several seeds";

    private readonly List<Sample> _samples = [];
    private Scene _scene = null!;
    private ISandbox? _sandbox;
    private Planner? _planner;
    private Sample? _last;
    private string? _error;

    public long Evaluations => course.Evaluations;

    private Simulation Simulation => scenario.Simulation;

    private bool IsOver => _error is not null || course.Stopped(scenario) is not null;

    public static async Task<IRun> Restore(Venue venue, Scenario scenario)
    {
        var (job, logbook, checkpoints, storage, workload, fleet, _) = venue;
        var series = new Series(storage, job.Committed.Id, scenario);
        var course = (await checkpoints.Read<Course>(job.Committed))() ?? new Course(scenario.Simulation, (ulong)job.Seed);
        if (course.Signature != scenario.Simulation.Signature)
        {
            throw new JobException(Fault.Invalid, "the model has changed since this job began; install the plug-in that it began with");
        }

        var (troupe, state) = await Troupe.Restore(job, scenario.Simulation, fleet, workload);
        await series.Resume(course.Steps);
        return new SimulationRun(scenario, course, troupe, series, logbook, checkpoints, workload) { _scene = course.SceneOf(state) };
    }

    public async Task<Slice> Advance(TimeSpan? timeLeft, CancellationToken hurry)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(hurry);
        timer.CancelAfter(IRun.Within(IRun.SliceLength, timeLeft));
        var (start, evaluations, steps) = (Stopwatch.GetTimestamp(), Evaluations, course.Steps);
        bool MustSave() => IsOver || (logbook.SavesEveryStep && course.Steps > steps);
        try
        {
            while (!MustSave() && await Plan(hurry))
            {
                await Step();
                if (timer.IsCancellationRequested)
                {
                    break;
                }
            }
        }
        catch (SimulationException fault)
        {
            _error = $"in step {course.Steps + 1:N0}, {fault.Message}";
        }
        catch (OperationCanceledException) when (hurry.IsCancellationRequested)
        {
            // The plan was still waiting for its turn.
        }

        logbook.Count(Evaluations - evaluations, course.Steps - steps, Stopwatch.GetElapsedTime(start));
        var summary = course.Steps == 0 ? null : SimulationReport.Summarise(course.Steps, isFeasible: course.Violation == 0);
        return new Slice(new JobProgress(Evaluations, summary), course.Steps, MustSave());
    }

    public async Task<Checkpoint> Save(long committed, bool outOfTime)
    {
        await series.Write();

        // A step that failed has left its agents half way, and the job ends here.
        if (Evaluations > committed && _error is null)
        {
            await troupe.Save(total: Evaluations);
            await checkpoints.Write(Evaluations, course);
        }

        var stopped = _error is not null ? null : course.Stopped(scenario) ?? (outOfTime ? StopReason.Time : null);
        var findings = new Findings
        {
            Warnings = Simulation.HasChance ? [ChanceWarning] : null,
            Evaluations = Evaluations,
            StopReason = stopped?.ToString().ToLowerInvariant(),
            Error = _error,
            Solution = Tables.Report(Simulation, course, _scene.State),
        };
        var history = logbook.History(committed, _samples, last: stopped is null ? null : _last);
        _samples.Clear();
        return new Checkpoint(findings, history);
    }

    public Task Release() => troupe.Release();

    /// <summary>Plans for a slice at most, and returns whether the next step can be taken.</summary>
    private async Task<bool> Plan(CancellationToken hurry) => !scenario.IsPlanned || await workload.Searches.Run(
        logbook.Tenant,
        () =>
        {
            _planner ??= course.Plan(scenario, _sandbox ??= Simulation.NewSandbox(), _scene);
            using var slice = new CancellationTokenSource(IRun.SliceLength);
            while (_planner.Step())
            {
                if (slice.IsCancellationRequested)
                {
                    return false;
                }
            }

            return true;
        },
        hurry);

    private async Task Step()
    {
        var next = await workload.Chores.Run(logbook.Tenant, () => Course.Decide(scenario, _scene, _planner));
        var decisions = Array.ConvertAll(Simulation.Decisions, decision => next.State[decision.Slot]);
        await troupe.Play(next, course.NoiseSeed);
        var appraisal = await workload.Chores.Run(logbook.Tenant, () => course.Conclude(Simulation, next, decisions, _planner));
        (_scene, _planner) = (next, null);
        series.Add(next.Step, appraisal, next.State);
        var score = new Score(Score.Signed(Simulation.Sense ?? Sense.Minimize, appraisal.Objective), appraisal.Violation);
        _last = new Sample(next.Step, Evaluations, score, Diversity: 0);
        _samples.AddRange(Sample.IsDue(next.Step) ? [_last.Value] : []);
    }
}
