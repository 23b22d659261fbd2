namespace SwarmOrleans.Tests.Fixtures;

/// <summary>The environment variables that make a fault run longer or different.</summary>
internal static class TestSettings
{
    public static int? Faults => ReadInteger("SWARM_FAULTS");

    public static int FaultSeed => ReadInteger("SWARM_FAULT_SEED") ?? 1;

    private static int? ReadInteger(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : null;
}
