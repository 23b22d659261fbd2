using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Swarms;

/// <summary>Puts the points of a search in the user's terms.</summary>
internal static class Descriptions
{
    private const int ConstraintsReported = 1000;

    public static VariableValue[] ValuesAt(this Problem problem, double[] point) => [.. problem.Variables.Select(variable =>
    {
        var numbers = variable.ValuesAt(point);
        return new VariableValue(variable.Name, variable.Tensor.Shape, numbers, variable.LabelsOf(numbers));
    })];

    /// <param name="final">Whether to look for the constraints that are broken or bind, which takes a while.</param>
    public static Point Best(this Problem problem, SearchState state, double[]? outputs, long seed, bool final)
    {
        var (tight, count) = final
            ? problem.Inspect(state.BestPoint, outputs, seed, state.BestEvaluation).TightConstraints(ConstraintsReported)
            : ([], 0);
        return new Point(
            problem.ValuesAt(state.BestPoint),
            [new NamedValue(problem.Model.Objective.Name, state.BestScore.Objective(problem.Plan.Sense))],
            state.BestScore.Violation,
            final ? [.. tight.Select(rule => new ConstraintValue(rule.Name, rule.Formula, rule.Left, rule.Right, rule.Violation))] : null,
            count - tight.Count)
        {
            Outputs = Array.FindAll(problem.Named(outputs), output => double.IsFinite(output.Value)),
        };
    }

    public static Evaluation Describe(this Problem problem, LoggedAnswer logged, long seed)
    {
        var (outputs, error) = logged.Answer;
        var formulas = outputs is null ? null : problem.Inspect(logged.Point, outputs, seed, logged.Number);
        return new Evaluation(
            logged.Number + 1,
            problem.ValuesAt(logged.Point),
            problem.Named(outputs),
            formulas is null ? [] : [new NamedValue(problem.Model.Objective.Name, formulas.Objective)],
            formulas?.Violation,
            error);
    }

    /// <summary>Why a search has no valid point, from the first that it tried.</summary>
    public static string WhyNothingIsValid(this Problem problem, SearchState state, Answer? first, long seed)
    {
        if (state.Evaluations == 0)
        {
            return "the time ran out before workers had answered the first points; start one with 'swarm worker', or allow more time";
        }

        if (first?.Error is { } error)
        {
            return $"none of the {state.Evaluations:N0} points tried has a value. On the first, the evaluator failed: {error}";
        }

        var cause = problem.Named(first?.Outputs).FirstOrDefault(output => !double.IsFinite(output.Value)) is { } output
            ? $"the output '{output.Name}' is {output.Value}"
            : problem.Inspect(state.BestPoint, first?.Outputs, seed, state.BestEvaluation).WhyInvalid();
        return $"none of the {state.Evaluations:N0} points tried has a finite value; at the first, {cause}. "
            + "Narrow the bounds to where the formulas are defined, or give a 'start'";
    }

    private static NamedValue[] Named(this Problem problem, double[]? outputs) =>
        [.. problem.Model.Outputs.Zip(outputs ?? [], (name, value) => new NamedValue(name, value))];
}
