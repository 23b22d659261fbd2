using System.Runtime.Intrinsics;

namespace SwarmOrleans.Language.Compilation;

/// <summary>The compiled code of a <see cref="TermShape"/>, with the parameters of one term.</summary>
internal sealed class ParameterizedCode(Func<EvaluationFrame, Vector512<double>> code, double[] parameters)
{
    public Vector512<double> Run(EvaluationFrame frame)
    {
        frame.Parameters = parameters;
        return code(frame);
    }
}
