using SwarmOrleans.Optimization.Evolution;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Swarms;

/// <summary>
/// A particle swarm for several objectives, after OMOPSO of Sierra and Coello (2005). Each particle follows a leader
/// from the non-dominated points, which wins a tournament by crowding distance. Two thirds of the particles also
/// mutate.
/// </summary>
/// <param name="mutation">How many coordinates of such a particle mutate on average.</param>
[GenerateSerializer, Alias("front-swarm")]
internal sealed class MultiObjectiveSwarm(OptimizerSetup setup, double mutation) : GenerationalOptimizer(setup)
{
    // The paper's ranges, from which the weights of each move are drawn.
    private const double MinInertia = 0.1;
    private const double MaxInertia = 0.5;
    private const double MinAcceleration = 1.5;
    private const double MaxAcceleration = 2;

    [Id(0)]
    private readonly double _mutation = mutation;

    [Id(1)]
    private readonly double[][] _positions = VectorPerParticle(setup);

    [Id(2)]
    private readonly double[][] _velocities = VectorPerParticle(setup);

    [Id(3)]
    private readonly ScoredPoint?[] _personalBests = new ScoredPoint[setup.PopulationSize];

    /// <summary>The points of this generation that may become leaders.</summary>
    [Id(4)]
    private readonly List<ScoredPoint> _candidates = [];

    /// <summary>The least crowded first.</summary>
    [Id(5)]
    private ScoredPoint[] _leaders = [];

    protected override IEnumerable<double[]> Population => _positions;

    protected override int BeginGeneration() => _positions.Length;

    protected override void Propose(int index, Span<double> point)
    {
        var x = _positions[index];
        var v = _velocities[index];
        if (_personalBests[index]?.Point is not { } personalBest)
        {
            Box.Sample(x, Random);
            x.CopyTo(point);
            return;
        }

        var leader = _leaders[Math.Min(Random.Below(_leaders.Length), Random.Below(_leaders.Length))].Point;
        var inertia = Random.Between(MinInertia, MaxInertia);
        var cognitive = Random.Between(MinAcceleration, MaxAcceleration) * Random.Next();
        var social = Random.Between(MinAcceleration, MaxAcceleration) * Random.Next();
        foreach (var d in Box.FreeDimensions)
        {
            var moved =
                x[d] + (inertia * v[d]) + (cognitive * (personalBest[d] - x[d])) + (social * (leader[d] - x[d]));
            var clamped = Box[d].Clamp(moved);
            v[d] = clamped == moved ? moved - x[d] : 0;
            x[d] = clamped;
        }

        if (index % 3 > 0)
        {
            GeneticOperators.PolynomialMutation(x, _mutation, Box, Random);
        }

        x.CopyTo(point);
    }

    protected override void Observe(int index, in LaneResult result)
    {
        // A repair operator may have moved the particle.
        result.Points.Read(result.Lane, _positions[index]);
        if (!result.Score.IsValid)
        {
            return;
        }

        var point = result.ToScoredPoint();
        if (_personalBests[index]?.WeaklyDominates(point, Epsilon) != true)
        {
            _personalBests[index] = point;
            _candidates.Add(point);
        }
    }

    protected override void EndGeneration()
    {
        if (NondominatedSorting.SortIntoFronts([.. _candidates, .. _leaders], Epsilon) is [var front, ..])
        {
            var kept = FrontTruncation.Keep(front, point => point.Costs, _positions.Length);
            _leaders = [.. CrowdingDistance.LeastCrowdedFirst(kept)];
        }

        _candidates.Clear();
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) => _candidates.Add(suggestion);

    private static double[][] VectorPerParticle(OptimizerSetup setup) =>
        [.. Enumerable.Range(0, setup.PopulationSize).Select(_ => new double[setup.Box.Dimensions])];
}
