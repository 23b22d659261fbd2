using SwarmOrleans.Optimization.Randomness;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>Decides which slave works on which variables, and for how long.</summary>
public interface ISlaveScheduler
{
    /// <summary>The tasks of the next phase. Together they must cost no more than <paramref name="maxCost"/>.</summary>
    SlaveTask[] AssignTasks(
        MasterPopulation population,
        IVariableDecomposer decomposer,
        double maxCost,
        RandomStream random
    );

    /// <summary>Takes note of a phase's results, before they are merged.</summary>
    void Accept(SlaveTask[] tasks, SlaveResult[] results) { }

    /// <summary>
    /// Learns from a phase once its results are merged, and returns the evaluations of the master's next search.
    /// </summary>
    long Review(MasterPopulation population, SlaveTask[] tasks, SlaveResult[] results);
}
