using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Compilation;

namespace SwarmOrleans.Language.Problems;

/// <summary>Scores batches with a model's compiled formulas, a vector of points at a time and without allocating.</summary>
internal sealed class FormulaObjective(Model model, Sense sense, ulong noiseSeed) : IObjective
{
    private readonly CompiledModel _code = model.Compiled;
    private readonly Frame _frame = new(model.Intermediates.Count, noiseSeed);

    public Scores Evaluate(Batch batch, long firstEvaluation)
    {
        (_frame.Points, _frame.Evaluation) = (batch.Points.Rows, firstEvaluation);
        for (var slot = 0; slot < _code.Intermediates.Length; slot++)
        {
            _frame.Intermediates[slot] = _code.Intermediates[slot](_frame);
        }

        return Scores.Of(sense, _code.Objective(_frame), _code.Violation(_frame));
    }
}
