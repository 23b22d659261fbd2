using SwarmOrleans.Engine.Optimizers;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>
/// IPSO as Du, Fan and Liu (2022) compare it: the swarm gains one particle a pass, and each newcomer learns from the
/// leader before it flies.
/// </summary>
[GenerateSerializer, Alias("incremental-swarm")]
internal sealed class IncrementalSwarm(Setup setup, Steering steering, double speedLimit) : Swarm(setup, speedLimit)
{
    [Id(0)] private readonly Steering _steering = steering;
    [Id(1)] private readonly int _founders = Math.Max(1, setup.Starts.Count);

    protected override int Size(long iteration) => (int)Math.Min(_founders + iteration, base.Size(iteration));

    protected override Steerings Steer(int first) => _steering.ForAll;

    protected override void Join(int particle)
    {
        Scatter(particle);
        Approach(particle);
    }
}
