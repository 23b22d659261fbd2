using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>
/// The inputs and the working memory of compiled formulas, for one block of points. Each lane of a vector belongs to
/// one point. Besides its constant data, compiled code can reach nothing else.
/// </summary>
public sealed class EvaluationFrame(int intermediates, ulong noiseSeed)
{
    /// <summary>The points, as one vector for each dimension.</summary>
    public Vector512<double>[] Points { get; set; } = [];

    /// <summary>The number of the first lane's evaluation within the job.</summary>
    public long FirstEvaluation { get; set; }

    public ulong NoiseSeed { get; set; } = noiseSeed;

    /// <summary>Whether all lanes draw the same noise as the first.</summary>
    public bool SharesNoise { get; init; }

    /// <summary>The intermediate slots: first the evaluator's outputs, then the <c>let</c> formulas.</summary>
    public Vector512<double>[] Intermediates { get; } = new Vector512<double>[intermediates];

    /// <summary>
    /// Receives the value of each <see cref="ResidualRecordingTerm"/>, in the order in which they are computed.
    /// </summary>
    public Vector512<double>[] RecordedValues { get; set; } = [];

    /// <summary>The index at which the next value is recorded.</summary>
    public int RecordedCount { get; set; }

    /// <summary>Passes loop counters into a formula, and into its separately compiled parts.</summary>
    public int[] Counters { get; } = new int[Limits.NestedLoops];

    /// <summary>The numbers and variables of the term whose shared code is running.</summary>
    public double[] Parameters { get; set; } = [];

    /// <summary>Reads the data at a different position for each lane.</summary>
    public static Vector512<double> Gather(double[] data, Vector512<double> positions) =>
        Vector512.Create(
            data[(int)positions[0]],
            data[(int)positions[1]],
            data[(int)positions[2]],
            data[(int)positions[3]],
            data[(int)positions[4]],
            data[(int)positions[5]],
            data[(int)positions[6]],
            data[(int)positions[7]]
        );

    /// <summary>Reads a different dimension of each lane's point.</summary>
    public Vector512<double> GatherCoordinates(Vector512<double> dimensions)
    {
        Span<double> values = stackalloc double[Vector512<double>.Count];
        for (var lane = 0; lane < values.Length; lane++)
        {
            values[lane] = Points[(int)dimensions[lane]][lane];
        }

        return Vector512.Create<double>(values);
    }

    /// <summary>Stores the outputs that an evaluator returned for one lane's point.</summary>
    public void SetOutputs(int lane, ReadOnlySpan<double> outputs)
    {
        for (var slot = 0; slot < outputs.Length; slot++)
        {
            Intermediates[slot] = Intermediates[slot].WithElement(lane, outputs[slot]);
        }
    }

    public Vector512<double> Record(Vector512<double> values)
    {
        RecordedValues[RecordedCount++] = values;
        return values;
    }

    public Vector512<double> DrawNoise(ulong salt)
    {
        Span<double> draws = stackalloc double[Vector512<double>.Count];
        for (var lane = 0; lane < draws.Length; lane++)
        {
            draws[lane] = NoiseSource.Draw(NoiseSeed, FirstEvaluation + (SharesNoise ? 0 : lane), salt);
        }

        return Vector512.Create<double>(draws);
    }
}
