using SwarmOrleans.Engine.Problems;

namespace SwarmOrleans.Engine.Optimizers;

/// <summary>A kind of optimiser: its name, the settings it supports, and how to make one.</summary>
/// <param name="Particles">The size of the population, unless the settings say otherwise.</param>
internal sealed record Algorithm(
    string Name, int Particles, IReadOnlyList<Setting> Settings, Func<Setup, AlgorithmChoice, IOptimizer> Create);

/// <summary>An algorithm, with the settings that a user gave it.</summary>
internal sealed record AlgorithmChoice(Algorithm Algorithm, IReadOnlyDictionary<Setting, double> Settings)
{
    public static readonly NumberSetting ParticlesSetting = new("particles", 1, 100_000, Whole: true);

    public AlgorithmChoice(Algorithm algorithm)
        : this(algorithm, new Dictionary<Setting, double>())
    {
    }

    public int Particles => (int)(this[ParticlesSetting] ?? Algorithm.Particles);

    /// <summary>The setting's value, if the user gave one.</summary>
    public double? this[Setting setting] => Settings.TryGetValue(setting, out var value) ? value : null;

    /// <summary>The size of the optimiser's state: a position, a velocity and a best point for each particle.</summary>
    public long StateBytes(int dimensions) => 3L * sizeof(double) * Block.Lanes * Block.Holding(Particles) * dimensions;

    public IOptimizer Create(Interval[] box, IReadOnlyList<double[]> starts, ulong seed) =>
        Algorithm.Create(new Setup(box, starts, seed, Particles), this);
}
