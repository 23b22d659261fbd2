using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Problems;

/// <summary>A <c>let</c> or an objective.</summary>
internal sealed record Definition(string Name, string Text, Term Term, Place Place);

/// <summary>The formulas of a problem. They are compiled when first run, once for all the jobs that share them.</summary>
/// <param name="outputs">The names of an evaluator's outputs, whose slots come before those of the intermediates.</param>
/// <param name="intermediates">Each comes after those that it uses.</param>
internal sealed class Model(
    string[] outputs, IReadOnlyList<Definition> intermediates, Definition objective, IReadOnlyList<Constraint> constraints)
{
    public string[] Outputs => outputs;

    public IReadOnlyList<Definition> Intermediates => intermediates;

    public Definition Objective => objective;

    public IReadOnlyList<Constraint> Constraints => constraints;

    /// <summary>The total by which the constraints are missed.</summary>
    public Term Violation { get; } =
        new Chain(new Constant(0), [.. constraints.Select(constraint => new Link(Operators.Add, constraint.Violation))]);

    public CompiledModel Compiled => LazyInitializer.EnsureInitialized(ref field, Compile);

    /// <summary>Proves that no index leaves its range at any point, and returns the operations that one evaluation takes.</summary>
    public long Check(int dimensions)
    {
        var interpreter = new Interpreter(new double[dimensions], outputs: new double[outputs.Length]);
        foreach (var intermediate in intermediates)
        {
            interpreter.Define(intermediate.Term);
        }

        interpreter.Evaluate(objective.Term);
        interpreter.Evaluate(Violation);
        return interpreter.Operations;
    }

    private CompiledModel Compile()
    {
        var tabulator = new Tabulator();
        return new CompiledModel(
            [.. intermediates.Select(intermediate => VectorCompiler.Compile(intermediate.Term, tabulator))],
            VectorCompiler.Compile(objective.Term, tabulator),
            VectorCompiler.Compile(Violation, tabulator));
    }
}

internal sealed record CompiledModel(
    Func<Frame, Vector512<double>>[] Intermediates, Func<Frame, Vector512<double>> Objective, Func<Frame, Vector512<double>> Violation);
