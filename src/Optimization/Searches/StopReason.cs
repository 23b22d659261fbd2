namespace SwarmOrleans.Optimization.Searches;

/// <summary>Why a job has ended. Results show these names as <c>stop_reason</c>.</summary>
public enum StopReason
{
    Evaluations,
    Target,
    Stall,
    Time,
    Iterations,

    /// <summary>No evaluation has given a finite value, so there is nothing to search by.</summary>
    NothingValid,

    /// <summary>A game has been solved from all its starts, and has a certified equilibrium.</summary>
    Equilibrium,

    /// <summary>A simulation's own rule holds.</summary>
    Until,

    /// <summary>A simulation has taken all its steps.</summary>
    Steps,

    /// <summary>Every point of a finite space has been evaluated.</summary>
    Exhausted,
}
