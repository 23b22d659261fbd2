using SwarmOrleans.Engine.Optimizers;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>
/// CoPSO, of Du, Fan and Liu (2022). A particle that stops improving rises a level, where it is pulled more gently and
/// given more time; past the last level a newcomer takes its place.
/// </summary>
/// <param name="levels">How many levels are flown. The paper's pseudo-code flies 3; its results need 4.</param>
/// <param name="forget">Whether a newcomer drops its predecessor's best point. The pseudo-code keeps it.</param>
[GenerateSerializer, Alias("competitive-swarm")]
internal sealed class CompetitiveSwarm(Setup setup, Steering steering, double speedLimit, int levels, bool forget)
    : Swarm(setup, speedLimit)
{
    private const double AccelerationLostPerLevel = 0.2;
    private const int FirstPatience = 5;

    [Id(0)] private readonly Steering _steering = steering;
    [Id(1)] private readonly int _levelsFlown = levels;
    [Id(2)] private readonly bool _forget = forget;
    [Id(3)] private readonly int[] _levels = new int[setup.Particles];
    [Id(4)] private readonly int[] _stalls = new int[setup.Particles];

    protected override Steering Steer(int particle) =>
        _steering with { Acceleration = Math.Max(0, _steering.Acceleration - (AccelerationLostPerLevel * _levels[particle])) };

    protected override void Observe(int particle, bool improved)
    {
        ref var level = ref _levels[particle];
        ref var stall = ref _stalls[particle];

        stall = improved ? 0 : stall + 1;
        if (stall < FirstPatience + level)
        {
            return;
        }

        stall = 0;
        if (++level < _levelsFlown)
        {
            return;
        }

        level = 0;
        if (_forget)
        {
            Forget(particle);
        }
        else
        {
            Scatter(particle);
        }
    }
}
