using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Optimization.Settings;
using SwarmOrleans.Optimization.Slaves;

namespace SwarmOrleans.Language.Decomposition;

/// <summary>
/// Lets master-slave exploit the structure of a problem's formulas. Variables that interact are grouped together, and a
/// slave evaluates only the terms that its group affects.
/// </summary>
internal sealed class DecomposableFormulaProblem : IDecomposableProblem
{
    /// <summary>The terms of a larger formula would take too much memory, so it is searched as a black box.</summary>
    public const int MaxOperations = 20_000_000;

    /// <summary>With fewer variables, one search of all of them does as well as slaves.</summary>
    private const int MinVariables = 100;

    /// <summary>
    /// Slaves relax a long chain of interacting variables only piece by piece, so that takes more to pay.
    /// </summary>
    private const int MinVariablesToCutChains = 500;

    /// <summary>A formula with more operations for each variable is seldom worth decomposing.</summary>
    private const int MaxOperationsPerVariable = 2_000;

    /// <summary>Up to this many clusters are sampled to estimate the cost of a slave's evaluation.</summary>
    private const int MaxSampledClusters = 16;

    /// <summary>Decomposing pays if a cluster affects, on average, at most this share of all terms.</summary>
    private const double MaxShareOfTerms = 0.25;

    /// <summary>A slave's point has one vector for each dimension.</summary>
    private const long SlaveBytesPerDimension = VectorBlock.Lanes * sizeof(double);

    /// <summary>A slave's <see cref="TermValueCache"/> has two tree nodes for each term.</summary>
    private const long SlaveBytesPerTerm = 2 * sizeof(double);

    private readonly SearchPlan _plan;
    private readonly long _operations;
    private readonly int[] _allDimensions;
    private readonly TermDependencyIndex _decomposition;
    private readonly InteractingVariableClusters _clusters;

    public DecomposableFormulaProblem(ProblemFormulas formulas, SearchPlan plan, long operations)
    {
        _plan = plan;
        _operations = operations;
        _allDimensions = [.. Enumerable.Range(0, plan.Space.Dimensions)];
        _decomposition = new TermDependencyIndexBuilder(formulas, plan.Space.Dimensions).Build();
        _clusters = new InteractingVariableClusters(_decomposition, plan.Space.Box);
    }

    /// <summary>Returns the structure if the algorithm is master-slave, or is auto and would gain from it.</summary>
    public static DecomposableFormulaProblem? CreateIfUseful(ProblemFormulas formulas, SearchPlan plan, long operations)
    {
        var algorithm = plan.Algorithm.Descriptor;
        if (algorithm == MasterSlaveAlgorithm.Descriptor)
        {
            return new DecomposableFormulaProblem(formulas, plan, operations);
        }

        var variables = plan.Space.Box.LeadingDimensions.Length;
        var hasSuitableSize = variables >= MinVariables && operations <= (long)MaxOperationsPerVariable * variables;
        if (algorithm != AlgorithmCatalog.Auto || plan.Criteria.IsNoisy || !hasSuitableSize)
        {
            return null;
        }

        var structure = new DecomposableFormulaProblem(formulas, plan, operations);
        var planWithSlaves = plan with { Decomposable = structure };
        return structure.IsWorthDecomposing() && planWithSlaves.StateBytes <= Limits.StateBytes ? structure : null;
    }

    public long WorkingBytes(MasterSlaveOptions options)
    {
        var bytesPerSlave =
            (SlaveBytesPerDimension * _allDimensions.Length) + (SlaveBytesPerTerm * _decomposition.Terms.Length);
        return _decomposition.Bytes + (options.Slaves * bytesPerSlave);
    }

    public MasterStrategies CreateRoles(AlgorithmChoice choice, OptimizerSetup setup)
    {
        if (choice.MasterSlave.Split != VariableSplitMethod.Objective)
        {
            var roles = CreateRolesFor(choice, setup, _allDimensions, shareOfTerms: 1);
            return roles with { Partitioner = MasterSlaveAlgorithm.CreatePartitioner(choice.MasterSlave, _operations) };
        }

        var decomposer = MasterSlaveAlgorithm.GroupByObjective(setup, _decomposition.VariablesOf);
        return MasterSlaveAlgorithm.CreateRoles(choice, setup, decomposer, _operations);
    }

    public ISlave CreateSlave(SlaveTask task)
    {
        var cache = new TermValueCache(_decomposition, _plan.Space.DecodePoint(task.Point), task.Seed);
        var subproblems = new FormulaSubproblemFactory(
            this,
            cache,
            task.Scalarization,
            _allDimensions,
            shareOfTerms: 1
        );
        return new OptimizerSlave(task, subproblems);
    }

    /// <summary>
    /// Whether the variables separate so well that a slave's evaluation costs a small part of a whole one.
    /// </summary>
    private bool IsWorthDecomposing()
    {
        var box = _plan.Space.Box;
        var clusters = _clusters.RestrictTo(_allDimensions).Clusters;
        if (clusters.Sum(cluster => cluster.Length) < MinVariables || _clusters.IsCoupledByConstraint)
        {
            return false;
        }

        var canCutChains =
            box.ContinuousDimensions.Length >= MinVariablesToCutChains
            && box.ContinuousDimensions.Length == box.FreeDimensions.Length
            && _plan.Criteria.Constraints is [];
        if (clusters.Any(IsChain) && !canCutChains)
        {
            return false;
        }

        var sampled = clusters.Chunk(1 + (clusters.Length / MaxSampledClusters)).Select(run => run[0]);
        return sampled.Average(CountAffectedTerms) <= MaxShareOfTerms * _decomposition.Terms.Length;

        // A cluster that is too large for one slave is cut up, so one of its variables stands for it.
        static bool IsChain(int[] cluster) => cluster.Length > MasterSlaveOptions.DefaultMaxGroupSize;

        int CountAffectedTerms(int[] cluster)
        {
            var dimensions = box.ExpandPermutations(IsChain(cluster) ? cluster.Take(1) : cluster);
            return _decomposition.FindAffectedTerms(dimensions).Sum(affected => affected.Terms.Length);
        }
    }

    private MasterStrategies CreateRolesFor(
        AlgorithmChoice choice,
        OptimizerSetup setup,
        int[] dimensions,
        double shareOfTerms
    )
    {
        var options = choice.MasterSlave;
        var decomposer = options.Split is null or VariableSplitMethod.Structure
            ? new RandomGroupingDecomposer(
                "by structure",
                setup.Box,
                _clusters.RestrictTo(dimensions),
                options.GroupSize
            )
            : MasterSlaveAlgorithm.CreateDecomposer(options, setup);
        return MasterSlaveAlgorithm.CreateRoles(choice, setup, decomposer, (long)(shareOfTerms * _operations));
    }

    /// <summary>
    /// Creates the subproblems of one slave, and writes their results back into the slave's point. It is decomposable
    /// too, since a slave may itself be a master.
    /// </summary>
    /// <param name="dimensions">All dimensions for a job's own slaves, and one group for the slaves of a slave.</param>
    /// <param name="shareOfTerms">The share of all terms that these dimensions affect.</param>
    private sealed class FormulaSubproblemFactory(
        DecomposableFormulaProblem structure,
        TermValueCache cache,
        Scalarization scalarization,
        int[] dimensions,
        double shareOfTerms
    ) : ISlaveWorkingPoint, IDecomposableProblem
    {
        /// <summary>The dimensions of the current subproblem, in the whole point.</summary>
        private int[] _group = [];

        private AffectedTerms[] _affected = [];

        /// <summary>Filling the cache takes one whole evaluation.</summary>
        public double Overhead => 1;

        public GroupSubproblem CreateSubproblem(int[] group)
        {
            var plan = structure._plan;
            var decomposition = structure._decomposition;
            _group = Array.ConvertAll(group, d => dimensions[d]);
            _affected = decomposition.FindAffectedTerms(_group);
            var affectedCount = _affected.Sum(affected => affected.Terms.Length);
            var groupShare = Math.Max(1.0, affectedCount) / Math.Max(1, decomposition.Terms.Length);
            var objective = new VariableGroupObjective(
                decomposition,
                cache,
                _group,
                _affected,
                plan.Senses,
                scalarization
            );
            return new GroupSubproblem(
                plan.Space.Select(_group),
                new ProblemCriteria(Objectives: 1, objective.Constraints, plan.Criteria.IsNoisy),
                objective,
                Array.ConvertAll(_group, d => cache.Frame.Points[d][0]),
                groupShare / shareOfTerms,
                new FormulaSubproblemFactory(structure, cache, scalarization, _group, groupShare)
            );
        }

        public void Commit(double[] values) => cache.UpdatePoint(_group, values, _affected);

        public long WorkingBytes(MasterSlaveOptions options) => 0;

        public MasterStrategies CreateRoles(AlgorithmChoice choice, OptimizerSetup setup) =>
            structure.CreateRolesFor(choice, setup, dimensions, shareOfTerms);

        public ISlave CreateSlave(SlaveTask task)
        {
            var values = structure._plan.Space.Select(dimensions).DecodePoint(task.Point).ToArray(0);
            cache.UpdatePoint(dimensions, values, structure._decomposition.FindAffectedTerms(dimensions));
            return new OptimizerSlave(task, this);
        }
    }
}
