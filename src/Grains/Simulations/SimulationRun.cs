using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Grains.Runs;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>
/// Runs a simulation on agent grains, with model predictive control. It plans each step on a copy of the agents' state,
/// and then has the agents take the step. An unfinished plan is never saved; after a crash it is made again.
/// </summary>
internal sealed class SimulationRun(
    SimulationRunPlan plan,
    RecedingHorizonController controller,
    SimulationAgentGroup agents,
    TimeSeriesStore series,
    ProgressRecorder recorder,
    CheckpointStore checkpoints,
    SiloResources resources
) : ISolverRun
{
    private const string RandomnessWarning =
        "the model draws random numbers, so these figures are of one run and may be lucky; compare several seeds";

    private readonly TimeProvider _clock = resources.Clock;
    private readonly List<ConvergenceSample> _samples = [];
    private readonly PlanningThreads _threads = new(plan.Simulation, new IdleThreadSharing(resources.SearchPool));
    private SimulationSnapshot _snapshot = null!;
    private StepPlanner? _planner;
    private ConvergenceSample? _lastSample;
    private string? _error;

    public long Evaluations => controller.Evaluations;

    private AgentSimulation Simulation => plan.Simulation;

    private bool HasEnded => _error is not null || controller.CheckStop(plan) is not null;

    public static async Task<ISolverRun> Restore(SolverRunContext context, SimulationRunPlan plan)
    {
        var (job, recorder, checkpoints, storage, resources, grainGroups, _) = context;
        var series = new TimeSeriesStore(storage, job.Committed.Id, plan);
        var deserialize = await checkpoints.Read<RecedingHorizonController>(job.Committed);
        var controller = deserialize() ?? new RecedingHorizonController(plan.Simulation, (ulong)job.Seed);
        if (controller.Signature != plan.Simulation.Signature)
        {
            throw new JobException(
                JobErrorKind.Invalid,
                "the model has changed since this job began; install the plug-in that it began with"
            );
        }

        var (agents, state) = await SimulationAgentGroup.Restore(job, plan.Simulation, grainGroups, resources);
        await series.Resume(controller.Steps);
        return new SimulationRun(plan, controller, agents, series, recorder, checkpoints, resources)
        {
            _snapshot = controller.CreateSnapshot(state),
        };
    }

    public async Task<TimeSliceOutcome> Advance(TimeSpan? timeLeft, CancellationToken interruptToken)
    {
        using var timer = new CancellationTokenSource(ISolverRun.SliceLength.LimitTo(timeLeft), _clock);
        var start = _clock.GetTimestamp();
        var evaluations = Evaluations;
        var steps = controller.Steps;
        bool MustSave() => HasEnded || (recorder.SavesEveryStep && controller.Steps > steps);
        try
        {
            while (!MustSave() && await TryFinishPlanning(interruptToken))
            {
                await Step();
                if (timer.IsCancellationRequested || interruptToken.IsCancellationRequested)
                {
                    break;
                }
            }
        }
        catch (SimulationException exception)
        {
            _error = $"in step {controller.Steps + 1:N0}, {exception.Message}";
        }
        catch (OperationCanceledException) when (interruptToken.IsCancellationRequested)
        {
            // The planning was still waiting for a thread, so nothing is half done.
        }

        recorder.RecordMetrics(Evaluations - evaluations, controller.Steps - steps, _clock.GetElapsedTime(start));
        var summary =
            controller.Steps == 0
                ? null
                : SimulationSolution.Summarize(controller.Steps, isFeasible: controller.Violation == 0);
        return new TimeSliceOutcome(new JobProgress(Evaluations, summary), controller.Steps, MustSave());
    }

    public async Task<CheckpointedProgress> Save(long committed, bool outOfTime)
    {
        await series.Write();

        // A failed step leaves the agents half way through it. The job ends there, so that state is not saved.
        if (Evaluations > committed && _error is null)
        {
            await agents.Save(jobEvaluations: Evaluations);
            await checkpoints.Write(Evaluations, controller);
        }

        var stopped = GetStopReason(outOfTime);
        var result = new JobResult
        {
            Warnings = Simulation.IsStochastic ? [RandomnessWarning] : null,
            Evaluations = Evaluations,
            StopReason = stopped?.ToString().ToLowerInvariant(),
            Error = _error,
            Solution = SimulationResultBuilder.BuildSolution(Simulation, controller, _snapshot.State),
        };
        var history = recorder.GetUncommittedHistory(committed, _samples, last: stopped is null ? null : _lastSample);
        _samples.Clear();
        return new CheckpointedProgress(result, history);
    }

    public Task Release() => agents.Release();

    private StopReason? GetStopReason(bool outOfTime)
    {
        if (_error is not null)
        {
            return null;
        }

        return controller.CheckStop(plan) ?? (outOfTime ? StopReason.Time : null);
    }

    /// <summary>Plans for at most one slice, and returns whether the next step is ready to be taken.</summary>
    private async Task<bool> TryFinishPlanning(CancellationToken interruptToken) =>
        !plan.IsPlanned || await resources.SearchPool.Run(recorder.Tenant, PlanForOneSlice, interruptToken);

    private bool PlanForOneSlice()
    {
        _planner ??= controller.CreatePlanner(plan, _threads, _snapshot);
        using var timer = new CancellationTokenSource(ISolverRun.SliceLength, _clock);
        while (_planner.Step())
        {
            if (timer.IsCancellationRequested)
            {
                return false;
            }
        }

        return true;
    }

    private async Task Step()
    {
        var next = await resources.ShortTaskPool.Run(recorder.Tenant, () =>
            RecedingHorizonController.ApplyDecisions(plan, _snapshot, _planner)
        );
        var decisions = Array.ConvertAll(Simulation.Decisions, decision => next.State[decision.StateIndex]);
        await agents.RunStep(next, controller.NoiseSeed);
        var evaluation = await resources.ShortTaskPool.Run(recorder.Tenant, () =>
            controller.CompleteStep(Simulation, next, decisions, _planner)
        );
        _snapshot = next;
        _planner = null;
        series.Add(next.Step, evaluation, next.State);

        var cost = Score.Signed(Simulation.Sense ?? ObjectiveSense.Minimize, evaluation.Objective);
        _lastSample = new ConvergenceSample(
            next.Step,
            Evaluations,
            new Score(cost, evaluation.Violation),
            Diversity: 0
        );
        if (ConvergenceSample.IsDue(next.Step))
        {
            _samples.Add(_lastSample.Value);
        }
    }
}
