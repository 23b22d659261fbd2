using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Language.Problems;

/// <summary>
/// The objective function of a problem made of formulas. It scores a block of points at a time with the compiled code,
/// and allocates nothing.
/// </summary>
public sealed class FormulaObjective(ProblemFormulas formulas, ObjectiveSense[] senses, ulong noiseSeed)
    : IObjectiveFunction
{
    private readonly CompiledFormulas _code = formulas.Compiled;
    private readonly EvaluationFrame _frame = new(formulas.Outputs.Length + formulas.Intermediates.Count, noiseSeed);
    private readonly int _firstLetSlot = formulas.Outputs.Length;

    /// <summary>Stores the outputs that an evaluator returned for one lane of the next batch.</summary>
    public void SetOutputs(int lane, double[] outputs) => _frame.SetOutputs(lane, outputs);

    public BlockScores Evaluate(CandidateBatch batch, long firstEvaluation, VectorBlock outputs)
    {
        _frame.Points = batch.Points.Rows;
        _frame.FirstEvaluation = firstEvaluation;
        for (var let = 0; let < _code.Intermediates.Length; let++)
        {
            _frame.Intermediates[_firstLetSlot + let] = _code.Intermediates[let](_frame);
        }

        for (var k = 0; k < senses.Length; k++)
        {
            outputs.Rows[k] = BlockScores.Signed(senses[k], _code.Objectives[k](_frame));
        }

        // The residuals, and then any squared terms, are recorded in the rows after the costs.
        _frame.RecordedValues = outputs.Rows;
        _frame.RecordedCount = senses.Length;
        var violations = _code.Violation(_frame);
        if (formulas.RoundingPenalty is { } penalty)
        {
            violations = penalty.Apply(_frame, outputs.Rows.AsSpan(0, senses.Length), violations);
        }

        if (ProblemCriteria.NeedsSquaredTerms(batch))
        {
            formulas.CompiledSquares(_frame);
        }

        return BlockScores.Create(outputs.Rows.AsSpan(0, senses.Length), violations);
    }
}
