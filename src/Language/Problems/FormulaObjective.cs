using System.Runtime.Intrinsics;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Compilation;

namespace SwarmOrleans.Language.Problems;

/// <summary>Scores batches with a model's compiled formulas, a vector of points at a time and without allocating.</summary>
internal sealed class FormulaObjective(Model model, Sense sense, ulong noiseSeed) : IObjective
{
    private readonly CompiledModel _code = model.Compiled;
    private readonly Frame _frame = new(model.Outputs.Length + model.Intermediates.Count, noiseSeed);
    private readonly int _outputs = model.Outputs.Length;

    /// <summary>Gives a lane of the next batch the outputs that an evaluator found for its point.</summary>
    public void Feed(int lane, double[] outputs)
    {
        for (var slot = 0; slot < _outputs; slot++)
        {
            _frame.Intermediates[slot] = _frame.Intermediates[slot].WithElement(lane, outputs[slot]);
        }
    }

    public Scores Evaluate(Batch batch, long firstEvaluation)
    {
        (_frame.Points, _frame.Evaluation) = (batch.Points.Rows, firstEvaluation);
        for (var slot = 0; slot < _code.Intermediates.Length; slot++)
        {
            _frame.Intermediates[_outputs + slot] = _code.Intermediates[slot](_frame);
        }

        return Scores.Of(sense, _code.Objective(_frame), _code.Violation(_frame));
    }
}
