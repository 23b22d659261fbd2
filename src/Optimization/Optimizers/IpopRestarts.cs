using System.Numerics;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Optimizers;

/// <summary>
/// The IPOP restart strategy of Auger and Hansen (2005): whenever a run has converged, a new one starts with twice the
/// population. After the largest population it begins again with the first.
/// </summary>
[GenerateSerializer, Alias("restarts")]
internal sealed class IpopRestarts(OptimizerSetup setup, RestartableOptimizer firstRun) : IOptimizer
{
    [Id(0)]
    private readonly OptimizerSetup _setup = setup;

    [Id(1)]
    private RestartableOptimizer _run = firstRun;

    [Id(2)]
    private int _restarts;

    [Id(3)]
    private long _earlierIterations;

    [Id(4)]
    private double _lastDiversity;

    public long Iterations => _earlierIterations + _run.Iterations;

    public bool CanAsk => _run.CanAsk;

    /// <summary>After the largest population, the doubling begins again.</summary>
    public static OptimizerSetup WithDoubledPopulation(OptimizerSetup setup, int doublings)
    {
        var maxSize = OptimizerSetup.MaxRestartPopulation(setup.PopulationSize, setup.Box.Dimensions);
        var maxDoublings = BitOperations.Log2((uint)(maxSize / setup.PopulationSize));
        return setup with { PopulationSize = setup.PopulationSize << (doublings % (1 + maxDoublings)) };
    }

    public CandidateBatch Ask() => _run.Ask();

    public void Tell(in BlockScores scores, VectorBlock outputs)
    {
        _run.Tell(scores, outputs);
        if (_run is { HasConverged: true, IsIdle: true })
        {
            Restart();
        }
    }

    public void Suggest(double[] point) => _run.Suggest(point);

    public double Diversity() => _run.Iterations > 0 ? _run.Diversity() : _lastDiversity;

    private void Restart()
    {
        _earlierIterations = Iterations;
        _lastDiversity = _run.Diversity();
        var bestOfRun = _run.Best?.Score ?? Score.Invalid;
        var bestOfAllRuns = bestOfRun.Beats(_run.RivalScore) ? bestOfRun : _run.RivalScore;

        _restarts++;
        var populationSize = WithDoubledPopulation(_setup, _restarts).PopulationSize;
        _run = _run.CreateRestart(_setup.ForPart((ulong)_restarts, populationSize));
        _run.RivalScore = bestOfAllRuns.IsFeasible ? bestOfAllRuns : Score.Invalid;
    }
}
