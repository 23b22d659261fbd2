using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Evolution;

/// <summary>
/// A real-coded genetic algorithm with binary tournaments, simulated binary crossover and polynomial mutation. A
/// subclass may change how children are made and which points survive.
/// </summary>
/// <param name="elites">How many of the best parents compete with the children for survival.</param>
[GenerateSerializer, Alias("genetic-algorithm")]
internal class GeneticAlgorithm(OptimizerSetup setup, VariationRates rates, int elites) : GenerationalOptimizer(setup)
{
    [Id(0)]
    private readonly VariationRates _rates = rates;

    [Id(1)]
    private readonly int _elites = elites;

    [Id(2)]
    private readonly List<ScoredPoint> _children = [];

    /// <summary>The fittest first. All are valid, so there may be fewer than the population size.</summary>
    [Id(3)]
    protected ScoredPoint[] Members { get; private set; } = [];

    /// <summary>How many members are missing. That many children of this generation are drawn at random.</summary>
    [Id(4)]
    protected int Vacancies { get; private set; }

    protected override IEnumerable<double[]> Population => Members.Select(member => member.Point);

    protected override int BeginGeneration()
    {
        Vacancies = Setup.PopulationSize - Members.Length;
        return Setup.PopulationSize;
    }

    protected override void Propose(int index, Span<double> point)
    {
        if (index < Vacancies)
        {
            Box.Sample(point, Random);
        }
        else
        {
            Breed(point);
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        if (result.Score.IsValid)
        {
            _children.Add(result.ToScoredPoint());
        }
    }

    protected override void EndGeneration()
    {
        Members = SelectSurvivors(_children);
        _children.Clear();
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) => _children.Add(suggestion);

    protected virtual void Breed(Span<double> child)
    {
        SelectByTournament().Point.CopyTo(child);
        if (Random.Chance(_rates.Crossover))
        {
            GeneticOperators.SimulatedBinaryCrossover(child, SelectByTournament().Point, Box, Random);
        }

        GeneticOperators.PolynomialMutation(child, _rates.Mutation, Box, Random);
    }

    /// <summary>The members of the next generation, fittest first.</summary>
    protected virtual ScoredPoint[] SelectSurvivors(List<ScoredPoint> children)
    {
        var parents = Members.Take(Math.Max(_elites, Setup.PopulationSize - children.Count));
        ScoredPoint[] candidates = [.. children, .. parents];
        var ranking = ScoreRanking.Of(Array.ConvertAll(candidates, candidate => candidate.Score), Epsilon);
        return [.. ranking.Take(Setup.PopulationSize).Select(i => candidates[i])];
    }

    /// <summary>The members are sorted, so the lesser of two random indices wins.</summary>
    private ScoredPoint SelectByTournament() =>
        Members[Math.Min(Random.Below(Members.Length), Random.Below(Members.Length))];
}
