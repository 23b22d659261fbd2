using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Finds out which variables of a black box interact, by differential grouping (Omidvar, Li, Mei and Yao, 2014). Two
/// sets do not interact if the effect of moving one does not depend on the other's position. In each stage, every
/// cluster is tested against all other variables. If they interact, bisection finds one such variable, and their
/// clusters merge.
/// </summary>
[GenerateSerializer, Alias("probe")]
internal sealed class DifferentialGrouping : GenerationalOptimizer, IVariableDecomposer
{
    /// <summary>A difference below this share of the values is taken for rounding.</summary>
    private const double RoundingTolerance = 1e-12;

    /// <summary>A test has four points, in which it moves nothing, the cluster, the other set, and both.</summary>
    private const int Corners = 4;

    [Id(0)]
    private readonly double[] _basePoint;

    /// <summary>The coordinate of each variable when it is moved.</summary>
    [Id(1)]
    private readonly double[] _movedPoint;

    [Id(2)]
    private readonly int? _groupSize;

    /// <summary>For each dimension, the first dimension of its cluster.</summary>
    [Id(3)]
    private readonly int[] _clusterOf;

    /// <summary>The clusters that need no more tests.</summary>
    [Id(4)]
    private readonly List<int> _finished = [];

    /// <summary>The interactions that this stage has found.</summary>
    [Id(5)]
    private readonly List<(int Cluster, int Partner)> _links = [];

    [Id(6)]
    private InteractionTest[] _tests = [];

    /// <summary>Null until all tests are done.</summary>
    [Id(7)]
    private RandomGroupingDecomposer? _decomposer;

    public DifferentialGrouping(OptimizerSetup setup, int? groupSize)
        : base(setup)
    {
        _basePoint = new double[Box.Dimensions];
        _movedPoint = new double[Box.Dimensions];
        _groupSize = groupSize;
        Box.Sample(_basePoint, Random);
        for (var d = 0; d < _basePoint.Length; d++)
        {
            // A move of half the range also changes an integer.
            var isInLowerHalf = _basePoint[d] - Box[d].Low < Box[d].Width / 2;
            _movedPoint[d] = Box[d].Clamp(_basePoint[d] + ((isInLowerHalf ? 0.5 : -0.5) * Box[d].Width));
        }

        _clusterOf = [.. Enumerable.Range(0, Box.Dimensions).Select(Box.LeadingDimensionOf)];
        BeginStage();
    }

    public string Description => "by probing for interactions first";

    public IOptimizer? Prober => _decomposer is null ? this : null;

    public VariableGroup[] Split(RandomStream random) => _decomposer?.Split(random) ?? [];

    public OwnedGroups[]? Partition(int slaves) => _decomposer?.Partition(slaves);

    protected override int BeginGeneration() => _tests.Sum(test => test.MissingCorners);

    protected override void Propose(int index, Span<double> point)
    {
        var (test, corner) = CornerAt(index);
        var movesCluster = corner % 2 == 1;
        var movesOthers = corner >= 2;
        for (var d = 0; d < point.Length; d++)
        {
            var isInCluster = _clusterOf[d] == test.Cluster;
            var isInTestedRange = d >= test.From && d < test.MovedTo;
            var isMoved = isInCluster ? movesCluster : (movesOthers && isInTestedRange);
            point[d] = isMoved ? _movedPoint[d] : _basePoint[d];
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        var (test, corner) = CornerAt(index);
        test.Costs[corner] = result.Score.IsValid
            ? result.ToScoredPoint().Costs
            : [.. Enumerable.Repeat(double.NaN, Setup.Criteria.Objectives)];
    }

    protected override void EndGeneration()
    {
        List<InteractionTest> continuing = [];
        foreach (var test in _tests)
        {
            if (test.IsFirst && !test.Interacts)
            {
                _finished.Add(test.Cluster);
                continue;
            }

            var next = test.Bisect();
            if (next.To - next.From == 1)
            {
                _links.Add((next.Cluster, next.From));
            }
            else
            {
                continuing.Add(next);
            }
        }

        _tests = [.. continuing];
        if (_tests is [])
        {
            BeginStage();
        }
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion) { }

    /// <summary>Within one generation, all tests lack the same corners.</summary>
    private (InteractionTest Test, int Corner) CornerAt(int index)
    {
        var (test, offset) = Math.DivRem(index, _tests[0].MissingCorners);
        return (_tests[test], Corners - 1 - offset);
    }

    private void BeginStage()
    {
        MergeLinkedClusters();
        int[][] clusters = [.. Box.LeadingDimensions.GroupBy(d => _clusterOf[d]).Select(cluster => cluster.ToArray())];
        var untested = clusters.Select(cluster => _clusterOf[cluster[0]]).Except(_finished);
        InteractionTest CreateTest(int cluster) => new(cluster, 0, Box.Dimensions, new double[Corners][]);
        _tests = clusters.Length < 2 ? [] : [.. untested.Select(CreateTest)];
        if (_tests is [])
        {
            // The tests look only at the objectives, so a constraint may still couple any two clusters.
            var linkage = new VariableLinkage(clusters, IsCoupled: Setup.Criteria.Constraints is not []);
            _decomposer = new RandomGroupingDecomposer(Description, Box, linkage, _groupSize);
        }
    }

    private void MergeLinkedClusters()
    {
        // A link to the cluster itself or to a fixed variable comes from rounding or from an invalid point. A new test
        // would find the same link, so that cluster is not tested again.
        var spurious = _links
            .Where(link => _clusterOf[link.Partner] == link.Cluster || !Box[link.Partner].IsFree)
            .ToHashSet();
        _finished.AddRange(_links.Where(spurious.Contains).Select(link => link.Cluster));
        foreach (var (cluster, partner) in _links.Where(link => !spurious.Contains(link)))
        {
            var one = _clusterOf[cluster];
            var other = _clusterOf[partner];
            _clusterOf.AsSpan().Replace(Math.Max(one, other), Math.Min(one, other));
        }

        _links.Clear();
    }

    /// <summary>
    /// The bisection for a variable that interacts with a cluster, among the dimensions in [From, To).
    /// </summary>
    /// <param name="Costs">At each corner. The first two stay the same during the bisection.</param>
    [GenerateSerializer, Alias("probe-test")]
    internal sealed record InteractionTest(
        [property: Id(0)] int Cluster,
        [property: Id(1)] int From,
        [property: Id(2)] int To,
        [property: Id(3)] double[][] Costs
    )
    {
        /// <summary>The first test asks whether there is such a variable at all.</summary>
        [Id(4)]
        public bool IsFirst { get; init; } = true;

        public int MissingCorners => IsFirst ? Corners : 2;

        /// <summary>The end of the dimensions that this test moves.</summary>
        public int MovedTo => IsFirst ? To : (From + To) / 2;

        public bool Interacts => !Enumerable.Range(0, Costs[0].Length).All(IsAdditive);

        public InteractionTest Bisect()
        {
            if (IsFirst)
            {
                return this with { IsFirst = false };
            }

            return Interacts ? this with { To = MovedTo } : this with { From = MovedTo };
        }

        private bool IsAdditive(int objective)
        {
            var effect = Costs[1][objective] - Costs[0][objective];
            var effectWithOthersMoved = Costs[3][objective] - Costs[2][objective];
            var size = Costs.Sum(corner => Math.Abs(corner[objective]));
            return Math.Abs(effect - effectWithOthersMoved) <= RoundingTolerance * size;
        }
    }
}
