using System.Diagnostics.CodeAnalysis;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>
/// A term without loops, with its numbers and variables taken out as parameters. Terms of equal shape can share their
/// compiled code.
/// </summary>
internal sealed class TermShape : IEquatable<TermShape>
{
    /// <summary>The nodes in prefix order: the type of each, and then its function or operators.</summary>
    private readonly List<object> _nodes = [];

    private readonly List<double> _parameters = [];
    private bool _isSupported = true;

    private TermShape(Term term) => Skeleton = Abstract(term);

    /// <summary>The term with a <see cref="ParameterTerm"/> at each leaf.</summary>
    public Term Skeleton { get; }

    /// <summary>Those of the term that it was made from. They take no part in equality.</summary>
    public double[] Parameters => [.. _parameters];

    /// <summary>Returns null if the term has a loop, noise, or an index that is not a constant.</summary>
    public static TermShape? Of(Term term) => new TermShape(term) is { _isSupported: true } shape ? shape : null;

    public bool Equals([NotNullWhen(true)] TermShape? other) => other is not null && _nodes.SequenceEqual(other._nodes);

    public override bool Equals(object? obj) => Equals(obj as TermShape);

    public override int GetHashCode() => _nodes.Aggregate(0, HashCode.Combine);

    private static double PositionOf(TensorElementTerm element)
    {
        var position = 0.0;
        foreach (var (axis, index) in element.Indices.Index())
        {
            position = (position * element.Tensor.Shape[axis]) + ((ConstantTerm)index).Value - 1;
        }

        return element.Tensor.Offset + position;
    }

    private Term Abstract(Term term)
    {
        _nodes.Add(term.GetType());
        switch (term)
        {
            case ConstantTerm constant:
                return Parameter(constant.Value, array: null);
            case TensorElementTerm { Tensor.Data: null } element when element.Indices.All(i => i is ConstantTerm):
                return Parameter(PositionOf(element), nameof(EvaluationFrame.Points));
            case SlotReferenceTerm reference:
                return Parameter(reference.Slot, nameof(EvaluationFrame.Intermediates));
            case ResidualRecordingTerm recorded:
                return new ResidualRecordingTerm(Abstract(recorded.Value));
            case UnaryFunctionTerm call:
                _nodes.Add(call.Function);
                return new UnaryFunctionTerm(call.Function, Abstract(call.Argument));
            case OperatorChainTerm chain:
                _nodes.AddRange(chain.Links.Select(link => link.Operator));
                return chain.MapOperands(Abstract);
            case ConditionalTerm choice:
                return new ConditionalTerm(
                    Abstract(choice.Condition),
                    Abstract(choice.Then),
                    Abstract(choice.Otherwise)
                );
            default:
                _isSupported = false;
                return term;
        }
    }

    private ParameterTerm Parameter(double value, string? array)
    {
        _parameters.Add(value);
        return new ParameterTerm(_parameters.Count - 1, array);
    }
}
