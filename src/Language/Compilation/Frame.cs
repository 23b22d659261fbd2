using System.Numerics;
using System.Runtime.CompilerServices;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>All that compiled code can reach beside its data: one vector's worth of points, and room to work.</summary>
internal sealed class Frame(int intermediates, ulong noiseSeed)
{
    public Block Points { get; set; }

    /// <summary>The first of the block's lanes that the vector covers.</summary>
    public int Lane { get; set; }

    /// <summary>The number of that lane's evaluation within the job.</summary>
    public long Evaluation { get; set; }

    public Vector<double>[] Intermediates { get; } = new Vector<double>[intermediates];

    /// <summary>Carries loop counters into the parts of a long formula that are compiled apart.</summary>
    public int[] Counters { get; } = new int[Limits.NestedLoops];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(Block points, int lane, int dimension) => points.Load(lane, dimension);

    public Vector<double> Noise(ulong salt)
    {
        Span<double> draws = stackalloc double[Vector<double>.Count];
        for (var lane = 0; lane < draws.Length; lane++)
        {
            draws[lane] = NoiseSource.Draw(noiseSeed, Evaluation + lane, salt);
        }

        return new(draws);
    }
}
