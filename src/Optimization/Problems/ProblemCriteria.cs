using SwarmOrleans.Optimization.Numerics;

namespace SwarmOrleans.Optimization.Problems;

/// <summary>
/// The objectives and constraints of a problem, and so the layout of a block of its outputs. The block has one row for
/// the cost of each objective, and then one for the residual of each constraint. If the objective is a sum of squares,
/// one row for each squared term follows.
/// </summary>
/// <param name="IsNoisy">Whether one point may score differently each time.</param>
[GenerateSerializer, Alias("goals")]
public sealed record ProblemCriteria(
    [property: Id(0)] int Objectives,
    [property: Id(1)] ConstraintSpec[] Constraints,
    [property: Id(2)] bool IsNoisy
)
{
    /// <summary>One objective, with neither constraints nor noise.</summary>
    public static ProblemCriteria SingleObjective { get; } = new(Objectives: 1, Constraints: [], IsNoisy: false);

    /// <summary>
    /// The number of terms if the cost is a sum of squares, or else 0. Their rows are filled only for batches from
    /// <see cref="ProposerKind.LeastSquares"/>.
    /// </summary>
    [Id(3)]
    public int SquaredTerms { get; init; }

    public int OutputCount => Objectives + Constraints.Length;

    public int RowCount => OutputCount + SquaredTerms;

    public static bool NeedsSquaredTerms(CandidateBatch batch) => batch.Origin.Proposer == ProposerKind.LeastSquares;

    /// <summary>Whether the point in this lane meets all constraints up to rounding.</summary>
    public bool AreMetExactly(VectorBlock outputs, int lane)
    {
        for (var k = 0; k < Constraints.Length; k++)
        {
            if (!Constraints[k].IsMetExactly(outputs[lane, Objectives + k]))
            {
                return false;
            }
        }

        return true;
    }
}
