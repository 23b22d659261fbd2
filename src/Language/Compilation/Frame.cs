using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>All that compiled code can reach beside its data: a block of points, and room to work.</summary>
internal sealed class Frame(int intermediates, ulong noiseSeed)
{
    /// <summary>One vector for each dimension.</summary>
    public Vector512<double>[] Points { get; set; } = [];

    /// <summary>The number of the first lane's evaluation within the job.</summary>
    public long Evaluation { get; set; }

    public Vector512<double>[] Intermediates { get; } = new Vector512<double>[intermediates];

    /// <summary>Carries loop counters into the parts of a long formula that are compiled apart.</summary>
    public int[] Counters { get; } = new int[Limits.NestedLoops];

    public Vector512<double> Noise(ulong salt)
    {
        Span<double> draws = stackalloc double[Vector512<double>.Count];
        for (var lane = 0; lane < draws.Length; lane++)
        {
            draws[lane] = NoiseSource.Draw(noiseSeed, Evaluation + lane, salt);
        }

        return Vector512.Create<double>(draws);
    }
}
