using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>
/// Compiles many terms of few shapes, as a program writes them into a file, with one method for each shape. The JIT
/// would take seconds over ten thousand constraints that each had code of their own.
/// </summary>
internal static class SharedShapeCompiler
{
    /// <summary>
    /// Fewer nodes in all compile quickly enough, and run a little faster with their numbers in the code.
    /// </summary>
    public const int MinTotalSize = 5_000;

    private const int MinTermsPerMethod = 4;

    /// <summary>Returns the code of each term, or null if too few of them share a shape.</summary>
    /// <param name="compile">Compiles one term by itself.</param>
    public static ParameterizedCode[]? TryCompile(
        Term[] terms,
        Func<Term, Func<EvaluationFrame, Vector512<double>>> compile
    )
    {
        if (terms.Sum(term => (long)term.Size) < MinTotalSize)
        {
            return null;
        }

        // Within a larger term this could happen again, and would replace the parameters that are in use.
        var shapes = Array.ConvertAll(terms, term => term.Size < MinTotalSize ? TermShape.Of(term) : null);
        var distinctShapes = shapes.OfType<TermShape>().Distinct().ToArray();
        if (MinTermsPerMethod * (distinctShapes.Length + shapes.Count(shape => shape is null)) > terms.Length)
        {
            return null;
        }

        var methods = distinctShapes.ToDictionary(shape => shape, shape => compile(shape.Skeleton));
        return
        [
            .. shapes.Zip(terms, (shape, term) =>
                shape is null ? new ParameterizedCode(compile(term), []) : new(methods[shape], shape.Parameters)
            ),
        ];
    }

    /// <summary>Adds or subtracts the terms in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<double> Sum(
        EvaluationFrame frame,
        Vector512<double> first,
        ParameterizedCode[] terms,
        bool[] isSubtracted
    )
    {
        var sum = first;
        for (var i = 0; i < terms.Length; i++)
        {
            var value = terms[i].Run(frame);
            sum = isSubtracted[i] ? sum - value : sum + value;
        }

        return sum;
    }
}
