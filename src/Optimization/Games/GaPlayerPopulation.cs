using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Evolution;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Games;

/// <summary>
/// The genetic algorithm of Erfani and Erfani (2015), with a roulette wheel. The paper names no crossover or mutation,
/// so those are the standard ones.
/// </summary>
[GenerateSerializer, Alias("genetic-brood")]
internal sealed class GaPlayerPopulation(SearchBox box, int size, RandomStream random)
    : PlayerPopulation(box, size, random)
{
    /// <summary>The paper's probability for each coordinate.</summary>
    private const double MutationRate = 0.2;
    private const double DefaultCrossover = 0.9;

    internal override IEnumerable<PayoffQuerySequence> Evolve(PlayerTurnRunner turn, PlayerSubproblem subproblem)
    {
        var scores = new List<Score>();
        yield return turn.Evaluate(Members, subproblem, result => scores.Add(result.Score));

        var ranked = Array.ConvertAll(ScoreRanking.Of([.. scores], epsilon: 0), i => Members[i]);
        var keepsBest = turn.Player.Algorithm.HasElites();
        Members = [.. Members.Select((_, i) => i == 0 && keepsBest ? ranked[0] : Breed(ranked, turn))];
    }

    private static double[] Breed(double[][] ranked, PlayerTurnRunner turn)
    {
        var box = turn.Player.Box;
        var choice = turn.Player.Algorithm;
        double[] child = [.. SpinWheel(ranked, turn.Random)];
        if (turn.Random.Chance(choice[EvolutionaryAlgorithms.Crossover] ?? DefaultCrossover))
        {
            GeneticOperators.SimulatedBinaryCrossover(child, SpinWheel(ranked, turn.Random), box, turn.Random);
        }

        var mutations = choice[EvolutionaryAlgorithms.Mutation] ?? (MutationRate * box.FreeDimensions.Length);
        GeneticOperators.PolynomialMutation(child, mutations, box, turn.Random);
        return child;
    }

    /// <summary>The chance falls linearly with the rank, since a violation and a cost have no common measure.</summary>
    private static double[] SpinWheel(double[][] ranked, RandomStream random) =>
        ranked[(int)(ranked.Length * (1 - Math.Sqrt(1 - random.Next())))];
}
