using SwarmOrleans.Optimization.Evolution;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Portfolios;

/// <summary>
/// The default optimiser for several objectives: a genetic algorithm with adaptive operator selection. Each generation
/// uses one of four variation operators, drawn by how well its children have done of late. Points survive by their
/// non-dominated front, and within a front by <see cref="FrontTruncation"/>.
/// </summary>
[GenerateSerializer, Alias("front-portfolio")]
internal sealed class MultiObjectivePortfolio(OptimizerSetup setup)
    : GeneticAlgorithm(setup, rates: default, elites: setup.PopulationSize)
{
    public static readonly ProposerKind[] Operators =
    [
        ProposerKind.Crossover,
        ProposerKind.De,
        ProposerKind.Neighbours,
        ProposerKind.Mutation,
    ];

    /// <summary>Is added to each operator's share, so that one that has failed can still recover.</summary>
    private const double MinOperatorShare = 0.05;

    /// <summary>The weight of the last generation in an operator's success rate.</summary>
    private const double LearningRate = 0.2;

    /// <summary>Keeps the sum of the success rates above 0.</summary>
    private const double MinSuccessRate = 1e-3;

    /// <summary>After crossover, half as many coordinates mutate as in a plain genetic algorithm.</summary>
    private const double LightMutation = 0.5;

    /// <summary>A low crossover rate changes few coordinates, which suits variables that are independent.</summary>
    private const double DeCrossoverRate = 0.1;

    /// <summary>The chance of F = 1, which steps exactly from one local optimum of a lattice to another.</summary>
    private const double FullDifferenceChance = 0.3;

    // As in MOEA/D, a difference is mostly taken between neighbours.
    private const int NeighborhoodSize = 12;
    private const double NeighborhoodChance = 0.8;

    /// <summary>For each operator, a running mean of <see cref="SuccessOf"/> over its children.</summary>
    [Id(0)]
    private readonly double[] _successRates = [.. Operators.Select(_ => 0.5)];

    [NonSerialized]
    private NearestNeighborFinder? _neighborFinder;

    /// <summary>
    /// A small budget is better spent on more generations of fewer points, so this allows for about 100.
    /// </summary>
    public static int PopulationSizeFor(int maxSize, long evaluations) =>
        (int)Math.Min(maxSize, Math.Max(16, evaluations / 100));

    protected override int BeginGeneration()
    {
        base.BeginGeneration();
        var chosen = DrawOperator();
        if (Vacancies > 0)
        {
            Proposer = ProposerKind.Sample;
            return Vacancies;
        }

        // Generations of about an eighth of the population come near to a steady-state algorithm.
        Proposer = chosen;
        var children = VectorBlock.Lanes * VectorBlock.CountFor(1 + (Setup.PopulationSize / 8));
        return Math.Max(children, Math.Min(Setup.Lookahead, Setup.PopulationSize));
    }

    protected override void Breed(Span<double> child)
    {
        var parent = Random.Pick(Members);
        parent.Point.CopyTo(child);
        switch (Proposer)
        {
            case ProposerKind.Crossover:
                GeneticOperators.SimulatedBinaryCrossover(child, Random.Pick(Members).Point, Box, Random);
                GeneticOperators.PolynomialMutation(child, LightMutation, Box, Random);
                break;

            case ProposerKind.De:
                var forced = Box.FreeDimensions is [] ? 0 : Random.Pick(Box.FreeDimensions);
                var origin = Random.Pick(Members).Point;
                var weight = Random.Chance(FullDifferenceChance) ? 1 : 0.5;
                AddDifference(child, origin, Members, weight, d => d == forced || Random.Chance(DeCrossoverRate));
                break;

            // All coordinates change along the front, which suits variables that interact (Li and Zhang, 2009).
            case ProposerKind.Neighbours:
                var pool = Random.Chance(NeighborhoodChance) ? NearestTo(parent) : Members;
                AddDifference(child, parent.Point, pool, weight: 0.5, _ => true);
                GeneticOperators.PolynomialMutation(child, LightMutation, Box, Random);
                break;

            default:
                NeighborhoodMoves.Perturb(child, Box, Random);
                break;
        }
    }

    protected override ScoredPoint[] SelectSurvivors(List<ScoredPoint> children)
    {
        List<ScoredPoint> survivors = [];
        foreach (var front in NondominatedSorting.SortIntoFronts([.. children, .. Members], Epsilon))
        {
            var room = Setup.PopulationSize - survivors.Count;
            if (room <= 0)
            {
                break;
            }

            survivors.AddRange(FrontTruncation.Keep(front, point => point.Costs, room));
        }

        var used = Array.IndexOf(Operators, Proposer);
        if (used >= 0 && children is not [])
        {
            var members = DominanceTable.Of(Members, Setup.Criteria.Objectives, Epsilon);
            var dropped = children.ToHashSet(ReferenceEqualityComparer.Instance);
            dropped.ExceptWith(survivors);
            var success = children.Average(child => dropped.Contains(child) ? 0 : SuccessOf(child, members));
            _successRates[used] += LearningRate * (success + MinSuccessRate - _successRates[used]);
        }

        return [.. survivors];
    }

    /// <summary>0 if a member dominates the child, 1 if the child dominates a member, and otherwise a half.</summary>
    private static double SuccessOf(ScoredPoint child, DominanceTable members)
    {
        if (members.Dominates(child.Score, child.Costs))
        {
            return 0;
        }

        return members.FindDominatedBy(child) is null ? 0.5 : 1;
    }

    /// <summary>A roulette wheel by success rate.</summary>
    private ProposerKind DrawOperator()
    {
        var total = _successRates.Sum();
        var draw = Random.Next() * (1 + (MinOperatorShare * Operators.Length));
        for (var i = 0; i < Operators.Length - 1; i++)
        {
            draw -= MinOperatorShare + (_successRates[i] / total);
            if (draw <= 0)
            {
                return Operators[i];
            }
        }

        return Operators[^1];
    }

    private void AddDifference(
        Span<double> child,
        double[] origin,
        ScoredPoint[] pool,
        double weight,
        Func<int, bool> changes
    )
    {
        var (to, from) = Random.PickTwo(pool);
        foreach (var d in Box.FreeDimensions)
        {
            if (changes(d))
            {
                child[d] = Box[d].Clamp(origin[d] + (weight * (to.Point[d] - from.Point[d])));
            }
        }
    }

    private ScoredPoint[] NearestTo(ScoredPoint parent)
    {
        _neighborFinder ??= new(Box);
        return _neighborFinder.Find(Members, parent.Point, NeighborhoodSize);
    }
}
