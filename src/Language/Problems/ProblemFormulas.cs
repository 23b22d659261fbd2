using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Language.Problems;

/// <summary>
/// The <c>let</c> formulas, objectives and constraints of a problem. They are compiled when first run, once for all
/// jobs that share them.
/// </summary>
/// <param name="outputs">
/// The names of an evaluator's outputs, whose slots come before those of the <c>let</c> formulas.
/// </param>
/// <param name="intermediates">The <c>let</c> formulas. Each comes after the <c>let</c> formulas that it uses.</param>
public sealed class ProblemFormulas(
    string[] outputs,
    IReadOnlyList<NamedFormula> intermediates,
    NamedFormula[] objectives,
    IReadOnlyList<FormulaConstraint> constraints
)
{
    /// <summary>
    /// An optimiser sees at most this many residuals. Of a constraint that does not fit, it sees the total.
    /// </summary>
    public const int MaxResiduals = 1_000;

    /// <summary>Describes a total of violations, whose tolerances have already been applied.</summary>
    public static ConstraintSpec TotalViolationSpec { get; } = new(IsEquality: false, Tolerance: 0);

    public string[] Outputs => outputs;

    public IReadOnlyList<NamedFormula> Intermediates => intermediates;

    public NamedFormula[] Objectives => objectives;

    public IReadOnlyList<FormulaConstraint> Constraints => constraints;

    /// <summary>The total violation of all constraints.</summary>
    public Term Violation { get; } = OperatorChainTerm.Sum(constraints.Select(constraint => constraint.Violation));

    /// <summary>The kind and the tolerance of each residual that the compiled violation records.</summary>
    public ConstraintSpec[] ResidualSpecs => [.. RecordedParts.SelectMany(part => part.Specs)];

    /// <summary>Null unless the search is to treat the objective as a least-squares problem.</summary>
    internal SumOfSquares? Squares { get; set; }

    /// <summary>Null unless some variable's range is unlimited.</summary>
    internal RoundingErrorPenalty? RoundingPenalty { get; set; }

    public Func<EvaluationFrame, Vector512<double>> CompiledSquares =>
        LazyInitializer.EnsureInitialized(ref field, () =>
            SimdTermCompiler.Compile(Squares!.Residuals, new LoopTermPrecomputer())
        );

    public CompiledFormulas Compiled => LazyInitializer.EnsureInitialized(ref field, Compile);

    private RecordedViolation[] RecordedParts => field ??= [.. ChooseWhatToRecord()];

    /// <summary>
    /// Proves that no index leaves its range at any point, and returns the operations of one evaluation.
    /// </summary>
    /// <param name="point">Any point that the variables can take.</param>
    public long Validate(double[] point)
    {
        var interpreter = new TermInterpreter(point, outputs: new double[outputs.Length]);
        foreach (var intermediate in intermediates)
        {
            interpreter.Define(intermediate.Term);
        }

        Array.ForEach(objectives, objective => interpreter.Evaluate(objective.Term));
        interpreter.Evaluate(Violation);
        return interpreter.Operations;
    }

    /// <summary>
    /// For each constraint, returns the index in <see cref="ResidualSpecs"/> of its first relation, or null if only its
    /// total is recorded.
    /// </summary>
    public IEnumerable<int?> FirstResidualIndices()
    {
        var first = 0;
        for (var i = 0; i < constraints.Count; i++)
        {
            var part = RecordedParts[constraints.Count > MaxResiduals ? 0 : i];
            yield return part.IsTotal ? null : first;
            first += part.Specs.Length;
        }
    }

    /// <summary>
    /// Each constraint gets one residual. The remaining room goes to the relations of the first that fit.
    /// </summary>
    private IEnumerable<RecordedViolation> ChooseWhatToRecord()
    {
        var room = MaxResiduals - constraints.Count;
        if (room < 0)
        {
            yield return RecordedViolation.AsTotal(Violation);
            yield break;
        }

        foreach (var constraint in constraints)
        {
            if (constraint.CountRelations() is { } count && count <= room + 1)
            {
                room -= count - 1;
                ConstraintSpec[] specs = [.. Enumerable.Repeat(constraint.Spec, count)];
                yield return new RecordedViolation(constraint.RecordingViolation, specs, IsTotal: false);
            }
            else
            {
                yield return RecordedViolation.AsTotal(constraint.Violation);
            }
        }
    }

    private CompiledFormulas Compile()
    {
        var precomputer = new LoopTermPrecomputer();
        return new CompiledFormulas(
            SimdTermCompiler.CompileAll([.. intermediates.Select(intermediate => intermediate.Term)], precomputer),
            [.. objectives.Select(objective => SimdTermCompiler.Compile(objective.Term, precomputer))],
            SimdTermCompiler.Compile(OperatorChainTerm.Sum(RecordedParts.Select(part => part.Violation)), precomputer)
        );
    }

    /// <summary>A term that computes part of the violation, and records one residual for each of its specs.</summary>
    /// <param name="IsTotal">Whether the term records only its total, instead of each relation's residual.</param>
    private sealed record RecordedViolation(Term Violation, ConstraintSpec[] Specs, bool IsTotal)
    {
        public static RecordedViolation AsTotal(Term violation) =>
            new(new ResidualRecordingTerm(violation), [TotalViolationSpec], IsTotal: true);
    }
}
