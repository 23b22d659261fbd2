using SwarmOrleans.Engine.Fronts;
using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Searches;

/// <summary>What a search has found, whatever its optimiser. Points are in the variables' own values.</summary>
/// <param name="front">Null with one objective.</param>
[GenerateSerializer, Alias("finds")]
internal class Finds(int dimensions, Archive? front)
{
    [Id(0)] public long Evaluations { get; set; }

    /// <summary>How many evaluations gave NaN or infinity.</summary>
    [Id(1)] public long InvalidEvaluations { get; set; }

    /// <summary>With several objectives, the best is that by the first.</summary>
    [Id(2)] public Score BestScore { get; set; } = Score.Invalid;

    /// <summary>Until a point is valid, the first that was tried.</summary>
    [Id(3)] public double[] BestPoint { get; set; } = new double[dimensions];

    /// <summary>The number of the best point's evaluation, from which its noise derives.</summary>
    [Id(4)] public long BestEvaluation { get; set; }

    [Id(5)] public Origin BestOrigin { get; set; }

    /// <summary>How many evaluations came before the last one that made progress.</summary>
    [Id(6)] public long ProgressAt { get; set; }

    [Id(7)] public Archive? Front { get; } = front;

    /// <summary>A copy without whatever a subclass holds.</summary>
    public Finds Copy() => Copy(Front?.Copy());

    /// <summary>The same, with another front.</summary>
    public Finds Copy(Archive? front) => new(dimensions: 0, front)
    {
        Evaluations = Evaluations,
        InvalidEvaluations = InvalidEvaluations,
        BestScore = BestScore,
        BestPoint = [.. BestPoint],
        BestEvaluation = BestEvaluation,
        BestOrigin = BestOrigin,
        ProgressAt = ProgressAt,
    };

    /// <summary>The front, or else the best point alone.</summary>
    public List<Find> Reported => Front is { Count: > 0 }
        ? [.. Front.Front]
        : [new(new Trial([.. BestPoint], BestScore, [BestScore.Cost]), BestEvaluation, BestOrigin)];
}
