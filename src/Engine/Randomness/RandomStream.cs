namespace SwarmOrleans.Engine.Randomness;

/// <summary>Random numbers one at a time. The whole state is a seed and a count.</summary>
[GenerateSerializer, Alias("random-stream")]
internal sealed class RandomStream(ulong seed)
{
    [Id(0)] private readonly ulong _seed = seed;
    [Id(1)] private ulong _drawn;

    /// <summary>Uniform in [0, 1).</summary>
    public double Next() => Seeds.ToUniform(Seeds.Derive(_seed, _drawn++));

    /// <summary>Uniform between the two ends, and never past them by rounding.</summary>
    public double Between(double low, double high) => Math.Min(low + (Next() * (high - low)), high);
}
