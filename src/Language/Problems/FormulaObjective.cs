using System.Numerics;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Compilation;

namespace SwarmOrleans.Language.Problems;

/// <summary>Scores batches with a model's compiled formulas, a vector of points at a time and without allocating.</summary>
internal sealed class FormulaObjective(Model model, Sense sense, ulong noiseSeed) : IObjective
{
    private readonly CompiledModel _code = model.Compiled;
    private readonly Frame _frame = new(model.Intermediates.Count, noiseSeed);

    public void Evaluate(Batch batch)
    {
        _frame.Points = batch.Points;
        for (var lane = 0; lane < batch.Count; lane += Vector<double>.Count)
        {
            (_frame.Lane, _frame.Evaluation) = (lane, batch.FirstEvaluation + lane);
            for (var slot = 0; slot < _code.Intermediates.Length; slot++)
            {
                _frame.Intermediates[slot] = _code.Intermediates[slot](_frame);
            }

            var objectives = _code.Objective(_frame);
            var violations = _code.Violation(_frame);
            for (var i = 0; i < Vector<double>.Count; i++)
            {
                batch.Scores[lane + i] = Score.Of(sense, objectives[i], violations[i]);
            }
        }
    }
}
