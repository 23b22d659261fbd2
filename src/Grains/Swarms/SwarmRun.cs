using System.Diagnostics;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>A search of one problem, run in slices of time and reported in the user's terms.</summary>
internal sealed class SwarmRun
{
    private readonly Problem _problem;
    private readonly long _seed;
    private readonly List<Sample> _uncommitted = [];

    public SwarmRun(string tenant, Problem problem, long seed, SearchState? saved, Outsourcing? outsourcing)
    {
        (Tenant, _problem, _seed, Outsourcing) = (tenant, problem, seed, outsourcing);
        Search = problem.BeginSearch(seed, saved, Outsourcing);
    }

    public string Tenant { get; }

    /// <summary>Null if the search needs no workers.</summary>
    public Outsourcing? Outsourcing { get; }

    public Search Search { get; }

    public SearchState State => Search.State;

    /// <summary>Whether the last slice was over in a moment.</summary>
    public bool IsLight { get; private set; } = true;

    public bool CanStep => Outsourcing?.Covers(Search) ?? true;

    /// <summary>Evaluates one batch at least, so it must be able to. Where a slice ends has no effect on the search.</summary>
    public Slice Advance(TimeSpan duration)
    {
        // A timer's flag is read far faster than the clock.
        using var timer = new CancellationTokenSource(duration);
        var lastIteration = _problem.CheckpointEveryStep ? State.Optimizer.Iterations : long.MaxValue;
        var (start, before) = (Stopwatch.GetTimestamp(), Position(mustSave: false));
        bool mustSave;
        do
        {
            Search.Step();
            mustSave = Search.Stopped is not null || State.Optimizer.Iterations > lastIteration;
        }
        while (!mustSave && !timer.IsCancellationRequested && CanStep);

        var (seconds, after) = (Stopwatch.GetElapsedTime(start).TotalSeconds, Position(mustSave));
        Instruments.Evaluations.Add(after.Evaluations - before.Evaluations, Instruments.Of(Tenant));
        Instruments.StepTime.Record(seconds / Math.Max(1, after.Iterations - before.Iterations));
        IsLight = seconds < 0.005;
        return after;
    }

    public Slice Position(bool mustSave) => new(
        State.Evaluations,
        State.Optimizer.Iterations,
        Objective(State.BestScore),
        State.BestScore.IsFeasible,
        mustSave || Outsourcing?.Breakdown is not null,
        Outsourcing?.IsUnattended ?? false);

    /// <param name="answer">What a worker made of the best point.</param>
    public Checkpoint Report(long committed, bool outOfTime, Answer? answer)
    {
        var stopped = Search.Stopped ?? (outOfTime ? StopReason.Time : null);
        var valid = State.BestScore.IsValid;
        var findings = new Findings
        {
            Evaluations = State.Evaluations,
            InvalidEvaluations = State.InvalidEvaluations,
            Best = valid ? _problem.Best(State, answer?.Outputs, _seed, final: stopped is not null) : null,
            StopReason = valid ? stopped?.ToString().ToLowerInvariant() : null,
            Error = Outsourcing?.Breakdown ?? (valid || stopped is null ? null : _problem.WhyNothingIsValid(State, answer, _seed)),
        };

        _uncommitted.RemoveAll(sample => sample.Evaluations <= committed);
        _uncommitted.AddRange(Search.TakeSamples());
        Sample[] samples = [.. _uncommitted];
        if (stopped is not null && Math.Max(committed, samples.LastOrDefault().Evaluations) != State.Evaluations)
        {
            samples = [.. samples, Search.Now()];
        }

        return new Checkpoint(findings, [.. samples.Select(Row)]);
    }

    private double? Objective(Score score) => score.IsValid ? score.Objective(_problem.Plan.Sense) : null;

    private HistoryRow Row(Sample sample) => new(
        sample.Iteration, sample.Evaluations, Objective(sample.Best), sample.Best.IsValid ? sample.Best.Violation : null, sample.Diversity);
}
