using System.Runtime.CompilerServices;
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
    [Id(3)] private readonly int _particles;
    [Id(4)] private readonly double[][] _starts;
    [Id(5)] private readonly RandomStream _random;
    [Id(6)] private readonly double[] _leader;
    [Id(7)] private Score _leaderScore = Score.Invalid;
    [Id(8)] private int _turn;

    // The next flock to move, which is ahead of the next to be scored while batches are out.
    [Id(11)] private long _askedIterations;
    [Id(12)] private int _askedTurn;

    /// <param name="speedLimit">The longest step, as a share of each side of the box.</param>
    protected Swarm(Setup setup, double speedLimit)
    {
        _box = setup.Box;
        // However narrow its range, a discrete variable must be able to reach its next value in one move.
        _speedLimits = [.. _box.Select(side => Math.Max(speedLimit * side.Width, side.Step))];
        _flocks = [.. Enumerable.Range(0, Block.Holding(setup.Particles)).Select(_ => new Flock(_box.Length))];
        _particles = setup.Particles;
        _starts = [.. setup.Starts];
        _leader = new double[_box.Length];
        LaneRandom = new LaneRandom(Seeds.Derive(setup.Seed, 0));
        _random = new RandomStream(Seeds.Derive(setup.Seed, 1));
    }

    [Id(9)] public long Iterations { get; private set; }

    /// <summary>A flock moves again only once it has been scored.</summary>
    public bool CanAsk => _askedIterations == Iterations || _askedTurn < _turn;

    [Id(10)] protected LaneRandom LaneRandom { get; }

    /// <summary>How many particles take part in a given pass.</summary>
    protected virtual int Size(long iteration) => _particles;

    public Batch Ask()
    {
        var (flock, first, count) = Turn(_askedIterations, _askedTurn);
        flock.Fly(Steer(first), _leader, _box, _speedLimits, LaneRandom);

        // A particle that knows no valid point is new, or lost: it starts afresh in place of that move.
        foreach (var lane in flock.MemoryScores.InvalidLanes & LaneSet.First(count))
        {
            Launch(first + lane);
        }

        (_askedIterations, _askedTurn) = Next(_askedIterations, _askedTurn);
        return new Batch(flock.Positions, count);
    }

    public void Tell(in Scores scores)
    {
        var (flock, first, count) = Turn(Iterations, _turn);
        if (scores.BestBeating(_leaderScore) is { } lane)
        {
            _leaderScore = scores[lane];
            flock.Positions.Read(lane, _leader);
        }

        Observe(first, count, flock.Remember(scores));
        (Iterations, _turn) = Next(Iterations, _turn);
    }

    public double Diversity() => Spread.MeanDistance(
        _flocks, Iterations == 0 ? Math.Max(1, _turn * Block.Lanes) : Size(Iterations - 1), _box);

    /// <summary>The weights of the next move, for the flock that starts with this particle.</summary>
    protected abstract Steerings Steer(int first);

    /// <summary>Hears which particles of that flock improved on their memory with the move.</summary>
    protected virtual void Observe(int first, int count, LaneSet improved)
    {
    }

    /// <summary>Places a particle that joins the swarm after the first pass.</summary>
    protected virtual void Join(int particle) => Scatter(particle);

    /// <summary>Makes the particle start afresh on its next turn.</summary>
    protected void Forget(int particle) => _flocks[particle / Block.Lanes].Forget(particle % Block.Lanes);

    /// <summary>Draws the particle's position and velocity anew.</summary>
    protected void Scatter(int particle)
    {
        var (flock, lane) = Locate(particle);
        for (var d = 0; d < _box.Length; d++)
        {
            flock.Positions[lane, d] = _random.Between(_box[d].Low, _box[d].High);
            flock.Velocities[lane, d] = _random.Between(-_speedLimits[d], _speedLimits[d]);
        }
    }

    /// <summary>Moves each coordinate a random part of the way to the leader's, and leaves the particle at rest.</summary>
    protected void Approach(int particle)
    {
        var (flock, lane) = Locate(particle);
        for (var d = 0; d < _box.Length && _leaderScore.IsValid; d++)
        {
            ref var x = ref flock.Positions[lane, d];
            x = _random.Between(Math.Min(x, _leader[d]), Math.Max(x, _leader[d]));
            flock.Velocities[lane, d] = 0;
        }
    }

    private void Launch(int particle)
    {
        if (_askedIterations > 0)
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

    /// <summary>The flock whose turn it is, its first particle, and how many of them take part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Flock Flock, int First, int Count) Turn(long iteration, int turn) =>
        (_flocks[turn], turn * Block.Lanes, Math.Min(Block.Lanes, Size(iteration) - (turn * Block.Lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Iteration, int Turn) Next(long iteration, int turn) =>
        (turn + 1) * Block.Lanes < Size(iteration) ? (iteration, turn + 1) : (iteration + 1, 0);

    private (Flock Flock, int Lane) Locate(int particle) => (_flocks[particle / Block.Lanes], particle % Block.Lanes);
}
