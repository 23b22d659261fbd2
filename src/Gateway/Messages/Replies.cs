using Google.Protobuf.WellKnownTypes;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>Puts the grains' answers in the API's terms.</summary>
internal static class Replies
{
    public static V1.Job ToMessage(this JobStatus job, V1.JobView view = default) => new V1.Job
    {
        Name = $"jobs/{job.Id}",
        DisplayName = job.Name,
        State = job.State.ToMessage(),
        Revision = job.Revision,
        CreateTime = job.Created.ToTimestamp(),
        Elapsed = job.Elapsed.ToDuration(),
        Seed = job.Seed,
        Algorithm = job.Algorithm,
        Budget = job.Budget.ToMessage(),
        Evaluations = job.Findings.Evaluations,
        InvalidEvaluations = job.Findings.InvalidEvaluations,
        Best = (job.Findings.Solution as Point)?.ToMessage(whole: view != V1.JobView.Basic),
        Front = (job.Findings.Solution as Front)?.ToMessage(whole: view != V1.JobView.Basic),
        Equilibrium = (job.Findings.Solution as Equilibrium)?.ToMessage(whole: view != V1.JobView.Basic),
        Simulation = (job.Findings.Solution as SimulationReport)?.ToMessage(whole: view != V1.JobView.Basic),
        Evaluator = job.Evaluator is { } terms
            ? new() { Outputs = { terms.Outputs }, Timeout = terms.Timeout.ToDuration(), Parallelism = terms.Parallelism }
            : null,
        WaitingForWorkers = job.WaitsForWorkers,
        Warnings = { job.Findings.Warnings ?? [] },
    }
    .With(job.Findings.StopReason, (message, reason) => message.StopReason = reason)
    .With(job.Findings.Error, (message, error) => message.Error = error);

    public static V1.Job.Types.State ToMessage(this JobState state) => System.Enum.Parse<V1.Job.Types.State>($"{state}");

    public static V1.Lease ToMessage(this Lease lease) =>
        new() { Ticket = lease.Ticket, Attempt = lease.Attempt, Variables = ToStruct(lease.Variables) };

    public static V1.Evaluation ToMessage(this Evaluation point) => new V1.Evaluation
    {
        Number = point.Number,
        Variables = ToStruct(point.Variables),
        Outputs = { ToMap(point.Outputs) },
        Objectives = { ToMap(point.Objectives) },
    }
    .With(point.Violation, (message, violation) => message.Violation = violation!.Value)
    .With(point.Error, (message, error) => message.Error = error);

    public static V1.Budget ToMessage(this Budget budget) =>
        new V1.Budget { Time = budget.Time?.ToDuration() }.With(budget.Evaluations, (message, count) => message.Evaluations = count!.Value);

    public static V1.HistoryRow ToMessage(this HistoryRow row) =>
        new V1.HistoryRow { Iteration = row.Iteration, Evaluations = row.Evaluations, Diversity = row.Diversity }
            .With(row.Objective, (message, objective) => message.Objective = objective!.Value)
            .With(row.Violation, (message, violation) => message.Violation = violation!.Value);

    public static V1.ValidateProblemResponse ToMessage(this ProblemOutline problem) => new()
    {
        DisplayName = problem.Name,
        VariableCount = problem.Variables,
        Algorithm = problem.Algorithm,
        Budget = problem.Budget.ToMessage(),
        Warnings = { problem.Warnings },
    };

    public static V1.Table ToMessage(this ResultTable table) => new() { Name = table.Name, Columns = ToStruct(table.Columns) };

    /// <summary>Sets an optional field, which has no way to be given null.</summary>
    public static TMessage With<TMessage, TValue>(this TMessage message, TValue? value, Action<TMessage, TValue> set)
    {
        if (value is not null)
        {
            set(message, value);
        }

        return message;
    }

    private static V1.Front ToMessage(this Front front, bool whole) => new V1.Front
    {
        Points = { front.Points.Select(point => point.ToMessage(whole)) },
        Compromise = front.Compromise,
        Reference = { ToMap(front.Reference) },
    }
    .With(front.Hypervolume, (message, volume) => message.Hypervolume = volume!.Value);

    private static V1.Equilibrium ToMessage(this Equilibrium game, bool whole) => new V1.Equilibrium
    {
        Certified = game.Certified,
        Rounds = game.Rounds,
        Profile = game.Profile.ToMessage(whole),
        Others = { game.Others.Select(other => other.ToMessage(whole)) },
        Cooperative = game.Cooperative?.ToMessage(whole),
    }
    .With(game.Outcome, (message, outcome) => message.Outcome = outcome)
    .With(game.Searched, (message, searched) => message.Searched = searched)
    .With(game.Reason, (message, reason) => message.Reason = reason);

    private static V1.Profile ToMessage(this Profile profile, bool whole) => new V1.Profile
    {
        Variables = whole ? ToStruct(profile.Variables) : null,
        Agents = { whole ? profile.Agents.Select(ToMessage) : [] },
        Prices = { whole ? profile.Prices : [] },
        Constraints = { whole ? profile.Constraints.Select(ToMessage) : [] },
        Outputs = { ToMap(whole ? profile.Outputs : []) },
        Starts = profile.Starts,
    }
    .With(profile.Violation, (message, violation) => message.Violation = violation!.Value)
    .With(profile.Variational, (message, holds) => message.Variational = holds!.Value);

    private static V1.Agent ToMessage(AgentValue agent) => new V1.Agent { Name = agent.Name }
        .With(agent.Objective, (message, objective) => message.Objective = objective!.Value)
        .With(agent.Regret, (message, regret) => message.Regret = regret!.Value);

    private static V1.Simulation ToMessage(this SimulationReport report, bool whole) => new V1.Simulation
    {
        Steps = report.Steps,
        Metrics = { ToMap(report.Metrics) },
        Violation = report.Violation,
        Kinds = { report.Kinds },
        Schedule = { whole ? report.Schedule.Select(ToMessage) : [] },
        ScheduleLeftOut = report.ScheduleLeftOut,
        Agents = { whole ? report.Agents.Select(ToMessage) : [] },
    }
    .With(report.Objective, (message, objective) => message.Objective = objective!.Value)
    .With(report.Breach, (message, breach) => message.Breach = breach);

    private static V1.Stint ToMessage(Stint stint) => new()
    {
        Agent = stint.Agent,
        Decision = stint.Decision,
        Value = stint.Text is { } text ? Value.ForString(text) : Value.ForNumber(stint.Number),
        FirstStep = stint.FirstStep,
        LastStep = stint.LastStep,
    };

    private static V1.Point ToMessage(this Point point, bool whole) => new V1.Point
    {
        Variables = whole ? ToStruct(point.Variables) : null,
        Objectives = { ToMap(point.Objectives) },
        Outputs = { ToMap(whole ? point.Outputs : []) },
        Tables = { whole ? point.Tables.Select(ToMessage) : [] },
        Feasible = point.IsFeasible,
        Violation = point.Violation,
        Constraints = { whole ? (point.Constraints ?? []).Select(ToMessage) : [] },
        ConstraintsLeftOut = point.ConstraintsLeftOut,
        AtBound = whole && point.AtBound is { } names ? new ListValue { Values = { names.Select(Value.ForString) } } : null,
        Draws = point.Draws,
        StandardErrors = { ToMap(point.StandardErrors ?? []) },
        Unbounded = point.IsUnbounded,
    }
    .With(point.FoundBy, (message, name) => message.FoundBy = name);

    private static V1.Constraint ToMessage(ConstraintValue constraint) =>
        new V1.Constraint { Formula = constraint.Formula, Violation = constraint.Violation }
            .With(constraint.Name, (message, name) => message.Name = name)
            .With(constraint.Left, (message, left) => message.Left = left!.Value)
            .With(constraint.Right, (message, right) => message.Right = right!.Value);

    private static Dictionary<string, double> ToMap(NamedValue[] values) => values.ToDictionary(one => one.Name, one => one.Value);

    private static Struct ToStruct(VariableValue[] variables) =>
        new() { Fields = { variables.ToDictionary(variable => variable.Name, Elements) } };

    private static Value Elements(VariableValue variable) => variable.Shape.Reverse()
        .Aggregate(
            variable.Texts?.Select(Value.ForString)
                ?? variable.Numbers.Select(number => double.IsFinite(number) ? Value.ForNumber(number) : Value.ForNull()),
            (elements, length) => elements.Chunk(length).Select(Value.ForList))
        .Single();
}
