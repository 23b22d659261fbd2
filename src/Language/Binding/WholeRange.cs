using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Binding;

/// <summary>Proves that a term which depends on the point is always a whole number, and between which two.</summary>
internal static class WholeRange
{
    private static readonly Operator[] Allowed = [Operators.Add, Operators.Subtract, Operators.Multiply];

    /// <summary>Null unless the term is made of whole variables and data by adding, subtracting and multiplying.</summary>
    public static (double Min, double Max)? Of(Term term) => term switch
    {
        Constant constant => Of([constant.Value]),
        Element { Tensor: var tensor } => tensor.Data is { } data ? Of(data) : tensor.Wholes,
        Chain chain => chain.Links.Aggregate(Of(chain.First), (range, link) => Join(range, link.Operator, Of(link.Operand))),
        _ => null,
    };

    public static (double Min, double Max)? Of(double[] values) =>
        values.All(x => double.IsInteger(x) && Math.Abs(x) <= Domain.LargestInteger) ? (values.Min(), values.Max()) : null;

    private static (double Min, double Max)? Join((double, double)? left, Operator function, (double, double)? right) =>
        left is var (a, b) && right is var (c, d) && Allowed.Contains(function)
            ? Of([function.Scalar(a, c), function.Scalar(a, d), function.Scalar(b, c), function.Scalar(b, d)])
            : null;
}
