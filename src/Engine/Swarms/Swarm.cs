using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Randomness;

namespace SwarmOrleans.Engine.Swarms;

/// <summary>
/// The particle swarm of Kennedy and Eberhart (1995), in which every particle follows one leader. Variants say how a
/// particle steers and when it is replaced. Particles move a block at a time and the leader is renewed after each block,
/// which converges as well as renewing it after each particle; renewing it once a pass does not.
/// </summary>
[GenerateSerializer, Alias("swarm")]
internal abstract class Swarm : IOptimizer
{
    [Id(0)] private readonly Interval[] _box;
    [Id(1)] private readonly double[] _speedLimits;
    [Id(2)] private readonly Flock[] _flocks;
    [Id(3)] private readonly Score[] _memoryScores;
    [Id(4)] private readonly double[][] _starts;
    [Id(5)] private readonly LaneRandom _laneRandom;
    [Id(6)] private readonly double[] _leader;
    [Id(7)] private Score _leaderScore = Score.Invalid;
    [Id(8)] private int _turn;

    /// <param name="speedLimit">The longest step, as a share of each side of the box.</param>
    protected Swarm(Setup setup, double speedLimit)
    {
        _box = setup.Box;
        // However narrow its range, a discrete variable must be able to reach its next value in one move.
        _speedLimits = [.. _box.Select(side => Math.Max(speedLimit * side.Width, side.Step))];
        _flocks = [.. Enumerable.Range(0, Block.Holding(setup.Particles)).Select(_ => new Flock(_box.Length))];
        _memoryScores = [.. Enumerable.Repeat(Score.Invalid, setup.Particles)];
        _starts = [.. setup.Starts];
        _leader = new double[_box.Length];
        _laneRandom = new LaneRandom(Seeds.Derive(setup.Seed, 0));
        Random = new RandomStream(Seeds.Derive(setup.Seed, 1));
    }

    [Id(9)] public long Iterations { get; private set; }

    [Id(10)] protected RandomStream Random { get; }

    /// <summary>How many particles take part in a given pass.</summary>
    protected virtual int Size(long iteration) => _memoryScores.Length;

    public void Ask(Batch batch)
    {
        var first = _turn * Block.Lanes;
        batch.Count = Math.Min(Block.Lanes, Size(Iterations) - first);

        Span<double> inertias = stackalloc double[Block.Lanes], accelerations = stackalloc double[Block.Lanes];
        for (var lane = 0; lane < batch.Count; lane++)
        {
            (inertias[lane], accelerations[lane]) = Steer(first + lane);
        }

        _flocks[_turn].Fly(inertias, accelerations, _leader, _box, _speedLimits, _laneRandom);

        // A particle that knows no valid point is new, or lost: it starts afresh in place of that move.
        for (var particle = first; particle < first + batch.Count; particle++)
        {
            if (!_memoryScores[particle].IsValid)
            {
                Launch(particle);
            }
        }

        _flocks[_turn].Positions.CopyTo(batch.Points);
    }

    public void Tell(ReadOnlySpan<Score> scores)
    {
        var (flock, first) = (_flocks[_turn], _turn * Block.Lanes);
        Span<long> improved = stackalloc long[Block.Lanes];
        for (var lane = 0; lane < scores.Length; lane++)
        {
            if (scores[lane].Beats(_memoryScores[first + lane]))
            {
                improved[lane] = ~0;
                _memoryScores[first + lane] = scores[lane];
                if (scores[lane].Beats(_leaderScore))
                {
                    _leaderScore = scores[lane];
                    flock.Positions.Read(lane, _leader);
                }
            }
        }

        flock.Remember(improved);
        for (var lane = 0; lane < scores.Length; lane++)
        {
            Observe(first + lane, improved[lane] != 0);
        }

        if (++_turn * Block.Lanes >= Size(Iterations))
        {
            _turn = 0;
            Iterations++;
        }
    }

    public double Diversity() => Spread.MeanDistance(
        _flocks, Iterations == 0 ? _turn * Block.Lanes : Size(Iterations - 1), _box);

    /// <summary>The weights of the particle's next move.</summary>
    protected abstract Steering Steer(int particle);

    /// <summary>Hears whether the particle's last move improved on its memory.</summary>
    protected virtual void Observe(int particle, bool improved)
    {
    }

    /// <summary>Places a particle that joins the swarm after the first pass.</summary>
    protected virtual void Join(int particle) => Scatter(particle);

    /// <summary>Makes the particle start afresh on its next turn.</summary>
    protected void Forget(int particle) => _memoryScores[particle] = Score.Invalid;

    /// <summary>Draws the particle's position and velocity anew.</summary>
    protected void Scatter(int particle)
    {
        var (flock, lane) = Locate(particle);
        for (var d = 0; d < _box.Length; d++)
        {
            flock.Positions[lane, d] = Random.Between(_box[d].Low, _box[d].High);
            flock.Velocities[lane, d] = Random.Between(-_speedLimits[d], _speedLimits[d]);
        }
    }

    /// <summary>Moves each coordinate a random part of the way to the leader's, and leaves the particle at rest.</summary>
    protected void Approach(int particle)
    {
        var (flock, lane) = Locate(particle);
        for (var d = 0; d < _box.Length && _leaderScore.IsValid; d++)
        {
            ref var x = ref flock.Positions[lane, d];
            x = Random.Between(Math.Min(x, _leader[d]), Math.Max(x, _leader[d]));
            flock.Velocities[lane, d] = 0;
        }
    }

    private void Launch(int particle)
    {
        if (Iterations > 0)
        {
            Join(particle);
            return;
        }

        Scatter(particle);
        if (particle < _starts.Length)
        {
            var (flock, lane) = Locate(particle);
            flock.Positions.Write(lane, _starts[particle]);
        }
    }

    private (Flock Flock, int Lane) Locate(int particle) => (_flocks[particle / Block.Lanes], particle % Block.Lanes);
}
