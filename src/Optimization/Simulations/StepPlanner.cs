using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// Plans one step of a simulation. The optimiser searches whole plans, starting from the last plan shifted by one step.
/// A long plan is then improved by a <see cref="PlanLocalSearch"/>. The two share the evaluations by what each has
/// gained in earlier steps.
/// </summary>
public sealed class StepPlanner
{
    /// <summary>A plan of at most this many values is left to the optimiser alone.</summary>
    public const int MaxValuesOfShortPlan = 16;

    /// <summary>The least share of the evaluations that either gets, so that both can still show a gain.</summary>
    private const double MinShare = 0.1;

    /// <summary>The weight of the last step's gains in the shares.</summary>
    private const double LearningRate = 0.3;

    private readonly SimulationRunPlan _run;
    private readonly Func<IObjectiveFunction> _createObjective;
    private readonly SearchPlan _searchPlan;
    private readonly SearchRunner _globalSearch;
    private readonly ulong _seed;
    private readonly double _optimizerShare;
    private SearchRunner? _localSearch;

    /// <param name="remainingPlan">The last plan, without the step that has been taken.</param>
    public StepPlanner(
        SimulationRunPlan run,
        PlanningThreads threads,
        SimulationSnapshot snapshot,
        double[] remainingPlan,
        double optimizerShare,
        ulong seed
    )
    {
        var decisions = run.Simulation.Decisions;
        var steps = (int)Math.Min(run.Horizon, run.Steps - snapshot.Step);
        var domains = Enumerable.Repeat(decisions, steps).SelectMany(step => step).Select(decision => decision.Domain);
        var space = new SearchSpace([.. domains]).WithScales(starts: []);
        var start = WarmStart(decisions, snapshot, remainingPlan, steps);
        var evaluations =
            space.Dimensions <= MaxValuesOfShortPlan
                ? run.Evaluations
                : (long)Math.Ceiling(optimizerShare * run.Evaluations);

        _run = run;
        _seed = seed;
        _optimizerShare = optimizerShare;
        _createObjective = () => threads.CreateObjective(snapshot, steps, Seeds.Derive(seed, 2));
        var searchPlan = new SearchPlan(
            space,
            [ObjectiveSense.Minimize],
            new RolloutAccumulator(run.Simulation.Constraints, steps).Criteria,
            run.Algorithm,
            new StopRules(evaluations),
            [start]
        )
        {
            IsInnerSearch = true,
            KeepsHistory = false,
        };
        _searchPlan = run.Simulation.IsVectorized
            ? searchPlan.WithThreadLookahead(run.Simulation.Operations * steps, run.Evaluations)
            : searchPlan;
        _globalSearch = new SearchRunner(_searchPlan, _createObjective(), _searchPlan.CreateState(seed));
    }

    public long Evaluations => _globalSearch.State.Evaluations + (_localSearch?.State.Evaluations ?? 0);

    /// <summary>The best plan so far: the decisions of one step after another.</summary>
    public double[] Plan => (_localSearch ?? _globalSearch).State.BestPoint;

    /// <summary>The optimiser's share of the evaluations for the next step.</summary>
    public double NextShare
    {
        get
        {
            if (_localSearch is null)
            {
                return _optimizerShare;
            }

            var globalGain = GainPerEvaluation(_globalSearch.FirstScore!.Value, _globalSearch.State);
            var localGain = GainPerEvaluation(_globalSearch.State.BestScore, _localSearch.State);
            var earned = globalGain / (globalGain + localGain);
            var next = _optimizerShare + (LearningRate * (earned - _optimizerShare));
            return double.IsFinite(earned) ? Math.Clamp(next, MinShare, 1 - MinShare) : _optimizerShare;
        }
    }

    /// <summary>
    /// Adds the sizes that the constraints had in the plans that were tried. A constraint without a constant term gets
    /// its default tolerance from those sizes.
    /// </summary>
    public void ReportConstraintSizes(ObservedTolerances ofOneStep)
    {
        if (_globalSearch.State.Tolerances is not { } observed)
        {
            return;
        }

        for (var k = 0; k < observed.Constraints.Length; k++)
        {
            if (observed.Constraints[k].Kind == ToleranceSource.FromValues)
            {
                ofOneStep.Observe(k % ofOneStep.Constraints.Length, observed.SizeOf(k));
            }
        }
    }

    /// <summary>Evaluates one batch of plans. Returns false once there is no more to do.</summary>
    public bool Step()
    {
        if (_localSearch is null && _globalSearch.ReasonToStop is not null && Evaluations < _run.Evaluations)
        {
            _localSearch = CreateLocalSearch(_run.Evaluations - Evaluations);
        }

        var search = _localSearch ?? _globalSearch;
        if (search.ReasonToStop is not null)
        {
            return false;
        }

        search.Step();
        return true;
    }

    /// <summary>
    /// The remaining plan, with its last decisions held to the horizon. If there is no plan yet, the agents' present
    /// values are held.
    /// </summary>
    private static double[] WarmStart(
        DecisionVariable[] decisions,
        SimulationSnapshot snapshot,
        double[] remainingPlan,
        int steps
    )
    {
        var held = remainingPlan is []
            ? Array.ConvertAll(decisions, decision => decision.Nearest(snapshot.State[decision.StateIndex]))
            : remainingPlan[^decisions.Length..];
        var extension = Enumerable.Repeat(held, steps).SelectMany(step => step);
        return [.. remainingPlan.Concat(extension).Take(steps * decisions.Length)];
    }

    private SearchRunner CreateLocalSearch(long evaluations)
    {
        double[] start = [.. Plan];
        var plan = _searchPlan with
        {
            Stop = new StopRules(evaluations),
            Starts = [start],
            PlannedEvaluations = evaluations,
        };
        var size = Math.Max(VectorBlock.Lanes, plan.ThreadLookahead);
        var setup = plan.SetupFor(Seeds.Derive(_seed, 3)) with { PopulationSize = size };
        return new SearchRunner(
            plan,
            _createObjective(),
            plan.CreateState(new PlanLocalSearch(setup, _run.Simulation.Decisions))
        );
    }

    /// <summary>In cost if the first plan was feasible, and otherwise in violation.</summary>
    private double GainPerEvaluation(Score before, BestSoFar after)
    {
        var gain = _globalSearch.FirstScore!.Value.IsFeasible
            ? before.Cost - after.BestScore.Cost
            : before.Violation - after.BestScore.Violation;
        return gain / after.Evaluations;
    }
}
