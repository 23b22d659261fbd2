namespace SwarmOrleans.Engine.Problems;

/// <summary>The candidates that pass from an optimiser to an objective, and their scores on the way back.</summary>
internal sealed class Batch(int dimensions)
{
    public Block Points { get; } = new(dimensions);

    public Score[] Scores { get; } = new Score[Block.Lanes];

    /// <summary>How many lanes hold a candidate.</summary>
    public int Count { get; set; }

    /// <summary>How many evaluations came before the first candidate. An objective's noise derives from it.</summary>
    public long FirstEvaluation { get; set; }
}
