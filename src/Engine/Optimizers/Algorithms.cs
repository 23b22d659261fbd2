using SwarmOrleans.Engine.Swarms;

namespace SwarmOrleans.Engine.Optimizers;

/// <summary>Every algorithm that a problem file can name, with its defaults.</summary>
internal static class Algorithms
{
    private const double PaperInertia = 0.6;
    private const double PaperAcceleration = 2;
    private const double PaperSpeedLimit = 0.05;

    private static readonly NumberSetting Particles = AlgorithmChoice.ParticlesSetting;
    private static readonly NumberSetting Inertia = new("inertia", -10, 10);
    private static readonly NumberSetting Acceleration = new("acceleration", 0, 10);
    private static readonly NumberSetting SpeedLimit = new("speed_limit", 1e-9, 1);
    private static readonly WordSetting Preset = new("preset", "recommended", "literal");
    private static readonly NumberSetting Levels = new("levels", 1, 10, Whole: true);
    private static readonly WordSetting Forget = new("forget", "false", "true");

    public static Algorithm Auto { get; } = new("auto", 80, [Particles], Copso);

    public static IReadOnlyList<Algorithm> All { get; } =
    [
        Auto,
        new("copso", 80, [Particles, Inertia, Acceleration, SpeedLimit, Preset, Levels, Forget], Copso),
        new("spso", 80, [Particles, Inertia, Acceleration, SpeedLimit], (setup, choice) =>
            new StandardSwarm(setup, PaperSteering(choice), Limit(choice))),
        new("rpso", 80, [Particles, Acceleration, SpeedLimit], (setup, choice) =>
            new RandomInertiaSwarm(setup, choice[Acceleration] ?? PaperAcceleration, Limit(choice))),
        new("cpso", 80, [Particles, SpeedLimit], (setup, choice) =>
            new StandardSwarm(setup, Steering.Constricted, choice[SpeedLimit] ?? 1)),
        new("ipso", 1000, [Particles, Inertia, Acceleration, SpeedLimit], (setup, choice) =>
            new IncrementalSwarm(setup, PaperSteering(choice), Limit(choice))),
    ];

    public static Algorithm? Find(string name) => All.FirstOrDefault(algorithm => algorithm.Name == name);

    private static CompetitiveSwarm Copso(Setup setup, AlgorithmChoice choice)
    {
        var literal = choice[Preset] == 1;
        var levels = (int)(choice[Levels] ?? (literal ? 3 : 4));
        var forget = choice[Forget] is { } given ? given == 1 : !literal;
        return new(setup, PaperSteering(choice), Limit(choice), levels, forget);
    }

    private static Steering PaperSteering(AlgorithmChoice choice) =>
        new(choice[Inertia] ?? PaperInertia, choice[Acceleration] ?? PaperAcceleration);

    private static double Limit(AlgorithmChoice choice) => choice[SpeedLimit] ?? PaperSpeedLimit;
}
