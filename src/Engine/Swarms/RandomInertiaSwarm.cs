using System.Runtime.Intrinsics;
using SwarmOrleans.Engine.Optimizers;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>
/// RPSO as Du, Fan and Liu (2022) compare it: the inertia is drawn anew for every move. Their figures need it between 0
/// and 0.5; the usual 0.5 to 1 does not converge with an acceleration of 2.
/// </summary>
[GenerateSerializer, Alias("random-inertia-swarm")]
internal sealed class RandomInertiaSwarm(Setup setup, double acceleration, double speedLimit) : Swarm(setup, speedLimit)
{
    [Id(0)] private readonly double _acceleration = acceleration;

    protected override Steerings Steer(int first) => new(Inertia: 0.5 * LaneRandom.Next(), Vector512.Create(_acceleration));
}
