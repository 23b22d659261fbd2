using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>A search of one problem, run in slices of time and reported in the user's terms.</summary>
internal sealed class SwarmRun(string tenant, Problem problem, long seed, SearchState? saved)
{
    private const int ConstraintsReported = 1000;

    private readonly Search _search = problem.BeginSearch(seed, saved);
    private readonly List<Sample> _uncommitted = [];

    public string Tenant => tenant;

    public SearchState State => _search.State;

    /// <summary>Evaluates one batch at least. Where a slice ends has no effect on the search.</summary>
    public Slice Advance(TimeSpan duration)
    {
        // A timer's flag is read far faster than the clock.
        using var timer = new CancellationTokenSource(duration);
        var lastIteration = problem.CheckpointEveryStep ? State.Optimizer.Iterations : long.MaxValue;
        var (start, before) = (Stopwatch.GetTimestamp(), Position(mustSave: false));
        bool mustSave;
        do
        {
            _search.Step();
            mustSave = _search.Stopped is not null || State.Optimizer.Iterations > lastIteration;
        }
        while (!mustSave && !timer.IsCancellationRequested);

        var (seconds, after) = (Stopwatch.GetElapsedTime(start).TotalSeconds, Position(mustSave));
        Instruments.Evaluations.Add(after.Evaluations - before.Evaluations, Instruments.Of(tenant));
        Instruments.StepTime.Record(seconds / Math.Max(1, after.Iterations - before.Iterations));
        return after;
    }

    public Slice Position(bool mustSave) =>
        new(State.Evaluations, State.Optimizer.Iterations, Objective(State.BestScore), State.BestScore.IsFeasible, mustSave);

    public Checkpoint Report(long committed, bool outOfTime)
    {
        var stopped = _search.Stopped ?? (outOfTime ? StopReason.Time : null);
        var valid = State.BestScore.IsValid;
        var findings = new Findings
        {
            Evaluations = State.Evaluations,
            InvalidEvaluations = State.InvalidEvaluations,
            Best = valid ? Best(inspect: stopped is not null) : null,
            StopReason = valid ? stopped?.ToString().ToLowerInvariant() : null,
            Error = valid || stopped is null ? null : $"none of the {State.Evaluations:N0} points tried has a finite value; at the first, "
                + $"{problem.Inspect(State, seed).WhyInvalid()}. Narrow the bounds to where the formulas are defined, or give a 'start'",
        };

        _uncommitted.RemoveAll(sample => sample.Evaluations <= committed);
        _uncommitted.AddRange(_search.TakeSamples());
        Sample[] samples = [.. _uncommitted];
        if (stopped is not null && Math.Max(committed, samples.LastOrDefault().Evaluations) != State.Evaluations)
        {
            samples = [.. samples, _search.Now()];
        }

        return new Checkpoint(findings, [.. samples.Select(Row)]);
    }

    private double? Objective(Score score) => score.IsValid ? score.Objective(problem.Plan.Sense) : null;

    private HistoryRow Row(Sample sample) => new(
        sample.Iteration, sample.Evaluations, Objective(sample.Best), sample.Best.IsValid ? sample.Best.Violation : null, sample.Diversity);

    private Point Best(bool inspect)
    {
        var (tight, count) = inspect ? problem.Inspect(State, seed).TightConstraints(ConstraintsReported) : ([], 0);
        return new Point(
            [.. problem.Variables.Select(Value)],
            [new ObjectiveValue(problem.Model.Objective.Name, State.BestScore.Objective(problem.Plan.Sense))],
            State.BestScore.Violation,
            inspect ? [.. tight.Select(Value)] : null,
            count - tight.Count);
    }

    private static ConstraintValue Value(TightConstraint found) => new(found.Name, found.Formula, found.Left, found.Right, found.Violation);

    private VariableValue Value(Variable variable)
    {
        var numbers = variable.ValuesAt(State.BestPoint);
        return new VariableValue(variable.Name, variable.Tensor.Shape, numbers, variable.LabelsOf(numbers));
    }
}
