using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.Evolution;

/// <summary>
/// The parameter adaptation of SHADE (Tanabe and Fukunaga, 2013). It remembers the mean F and CR of the successful
/// trial points in each of the last generations, and samples new values near them.
/// </summary>
[GenerateSerializer, Alias("success-history")]
internal sealed class ShadeSuccessHistory
{
    /// <summary>The paper's scale of the Cauchy distribution for F and of the normal one for CR.</summary>
    private const double Spread = 0.1;

    /// <summary>H, as in L-SHADE.</summary>
    private const int MemorySize = 6;

    // These keep the weighted sums from underflowing and overflowing.
    private const double MinImprovement = 1e-150;
    private const double MaxImprovement = 1e150;

    [Id(0)]
    private readonly DeControlParameters[] _memory =
    [
        .. Enumerable.Repeat(new DeControlParameters(0.5, 0.5), MemorySize),
    ];

    [Id(1)]
    private readonly List<(DeControlParameters Controls, double Improvement)> _successes = [];

    [Id(2)]
    private int _oldest;

    [NonSerialized]
    private VectorBlock? _normals;

    /// <summary>Draws the parameters of up to a block of trial points.</summary>
    public void Sample(Span<DeControlParameters> controls, RandomStream random, VectorRandom vectorRandom)
    {
        _normals ??= new VectorBlock(4);
        var normals = _normals.Value;
        vectorRandom.FillNormal(normals.Rows);
        for (var lane = 0; lane < controls.Length; lane++)
        {
            // The ratio of two normal numbers has a Cauchy distribution.
            var center = _memory[random.Below(MemorySize)];
            var weight = center.Weight + (Spread * normals[lane, 0] / normals[lane, 1]);
            while (!(weight > 0))
            {
                weight = center.Weight + (Spread * random.Normal() / random.Normal());
            }

            var crossover = center.Crossover + (Spread * normals[lane, 2]);
            controls[lane] = new DeControlParameters(Math.Min(weight, 1), Math.Clamp(crossover, 0, 1));
        }
    }

    public void RecordSuccess(DeControlParameters controls, Score child, Score parent)
    {
        var improvement = parent.IsFeasible ? parent.Cost - child.Cost : parent.Violation - child.Violation;
        _successes.Add((controls, Math.Clamp(improvement, MinImprovement, MaxImprovement)));
    }

    /// <summary>
    /// Ends a generation. The Lehmer mean favours a large F, since small steps succeed more often and gain less.
    /// </summary>
    public void Update()
    {
        if (_successes.Count == 0)
        {
            return;
        }

        var total = 0.0;
        var weights = 0.0;
        var squaredWeights = 0.0;
        var crossovers = 0.0;
        foreach (var ((weight, crossover), improvement) in _successes)
        {
            total += improvement;
            weights += improvement * weight;
            squaredWeights += improvement * weight * weight;
            crossovers += improvement * crossover;
        }

        _memory[_oldest] = new DeControlParameters(squaredWeights / weights, crossovers / total);
        _oldest = (_oldest + 1) % _memory.Length;
        _successes.Clear();
    }
}
