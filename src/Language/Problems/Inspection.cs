using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Problems;

/// <summary>A constraint that is broken at a point, or that holds with next to no room.</summary>
/// <param name="Formula">The relation, and for one of a family its counters.</param>
/// <param name="Left">The value of the left side; null, like <paramref name="Right"/>, if it is text or not finite.</param>
/// <param name="Violation">How far it is missed; 0 if it holds.</param>
internal sealed record TightConstraint(string? Name, string Formula, double? Left, double? Right, double Violation);

/// <summary>Explains a model at one point.</summary>
internal sealed class Inspection
{
    /// <summary>A constraint binds if its room is under this share of its largest term, whatever its units.</summary>
    private const double BindingShare = 1e-4;

    private readonly Model _model;
    private readonly Interpreter _interpreter;
    private readonly double[] _intermediates;

    public Inspection(Model model, Interpreter interpreter)
    {
        (_model, _interpreter) = (model, interpreter);
        _intermediates = [.. model.Intermediates.Select(intermediate => interpreter.Define(intermediate.Term))];
    }

    public double[] Objectives => Array.ConvertAll(_model.Objectives, objective => _interpreter.Evaluate(objective.Term));

    public double Violation => _interpreter.Evaluate(_model.Violation);

    /// <summary>The broken constraints and then the binding ones, up to <paramref name="most"/>, and how many there are in all.</summary>
    public (IReadOnlyList<TightConstraint> First, int Count) TightConstraints(int most)
    {
        List<TightConstraint> broken = [], binding = [];
        var count = 0;
        foreach (var constraint in _model.Constraints)
        {
            _interpreter.Visit(constraint.Clauses, () =>
            {
                var excess = _interpreter.Evaluate(constraint.Excess);
                var list = excess > constraint.Tolerance ? broken : Binds(constraint, excess) ? binding : null;
                count += list is null ? 0 : 1;
                if (list?.Count < most)
                {
                    var formula = constraint.Clauses is [] ? constraint.Text : $"{constraint.Text} for {_interpreter.Counters}";
                    list.Add(new(constraint.Name, formula, Side(constraint.Left), Side(constraint.Right), list == broken ? excess : 0));
                }
            });
        }

        return ([.. broken.Concat(binding).Take(most)], count);
    }

    /// <summary>Names the first formula whose value is not finite.</summary>
    public string WhyInvalid()
    {
        IEnumerable<(string What, Place Place, double Value)> values =
        [
            .. _model.Intermediates.Zip(_intermediates, (let, value) => ($"'{let.Name}'", let.Place, value)),
            .. _model.Objectives.Zip(Objectives, (objective, value) =>
                (_model.Objectives is [_] ? "the objective" : $"the objective {Wording.Quote(objective.Name)}", objective.Place, value)),
            .. _model.Constraints.Select(
                rule => ($"the constraint {Wording.Quote(rule.Text)}", rule.Place, _interpreter.Evaluate(rule.Violation))),
        ];
        return values.Where(found => !double.IsFinite(found.Value))
            .Select(found => $"{found.What} ({found.Place}) is {found.Value}")
            .FirstOrDefault("the total violation is Infinity");
    }

    private double? Side(Term? side) =>
        side is not null && _interpreter.Evaluate(side) is var value && double.IsFinite(value) ? value : null;

    private bool Binds(Constraint constraint, double excess) =>
        constraint is { Left: { } left, Right: { } right } && double.IsFinite(excess)
        && -excess <= constraint.Tolerance + (BindingShare * Math.Max(LargestTerm(left), LargestTerm(right)));

    /// <summary>Looks inside a sum, so that <c>a - b &lt;= 0</c> is judged as <c>a &lt;= b</c> is.</summary>
    private double LargestTerm(Term side) =>
        side is Chain { IsSum: true } sum
            ? Math.Max(LargestTerm(sum.First), sum.Links.Max(link => LargestTerm(link.Operand)))
            : Math.Abs(_interpreter.Evaluate(side));
}
