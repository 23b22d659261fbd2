namespace SwarmOrleans.Engine.Problems;

/// <summary>What a search optimises.</summary>
internal interface IObjective
{
    /// <summary>Scores the batch's candidates, which hold the variables' own values.</summary>
    void Evaluate(Batch batch);
}
