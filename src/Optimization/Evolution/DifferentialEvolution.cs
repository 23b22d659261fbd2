using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Optimization.Evolution;

/// <summary>
/// Differential evolution. Each member competes with a trial point, which is a crossover of itself and a mutant. With
/// fixed control parameters it is DE/rand/1/bin of Storn and Price (1997). Without them it is SHADE of Tanabe and
/// Fukunaga (2013), which adapts the parameters and mutates by current-to-pbest/1.
/// </summary>
[GenerateSerializer, Alias("differential-evolution")]
internal sealed class DifferentialEvolution(OptimizerSetup setup, DeControlParameters? fixedControls)
    : RestartableOptimizer(setup)
{
    /// <summary>A mutant of rand/1 needs three members beside the parent.</summary>
    private const int MinPopulationSize = 4;

    /// <summary>p: the share of the best members from which pbest is drawn. SHADE draws it from up to 0.2.</summary>
    private const double PBestShare = 0.15;

    /// <summary>This many members of a large population give its diversity well enough for a chart.</summary>
    private const int MaxMembersForDiversity = 24;

    [Id(0)]
    private readonly DeControlParameters? _fixedControls = fixedControls;

    [Id(1)]
    private readonly ShadeSuccessHistory _history = new();

    [Id(2)]
    private readonly List<ScoredPoint> _members = [];

    /// <summary>The parameters with which each trial point of this generation was made.</summary>
    [Id(3)]
    private readonly DeControlParameters[] _controls = new DeControlParameters[
        Math.Max(MinPopulationSize, setup.PopulationSize)
    ];

    /// <summary>
    /// SHADE's archive of replaced members. Differences from them point the way that the population has moved.
    /// </summary>
    [Id(4)]
    private readonly List<double[]> _archive = [];

    /// <summary>The members' indices at the start of the generation, best first. Empty during initialisation.</summary>
    [Id(5)]
    private int[] _ranking = [];

    [NonSerialized]
    private DeTrialBlock? _trials;

    protected override IEnumerable<double[]> Population =>
        _members.Take(MaxMembersForDiversity).Select(member => member.Point);

    private int Size => _controls.Length;

    private bool IsInitializing => _ranking is [];

    private int MaxStalledGenerations => 100 + (10 * Box.FreeDimensions.Length);

    public static int DefaultPopulationSize(int dimensions) => Math.Clamp(5 * dimensions, 30, 100);

    public override RestartableOptimizer CreateRestart(OptimizerSetup setup) =>
        new DifferentialEvolution(setup, _fixedControls);

    protected override int BeginGeneration()
    {
        _ranking = _members.Count < Size ? [] : RankMembers();
        return IsInitializing ? Size - _members.Count : Size;
    }

    protected override void ProposeBlock(int first, int count, VectorBlock points)
    {
        if (IsInitializing || Box.FreeDimensions is [])
        {
            base.ProposeBlock(first, count, points);
            return;
        }

        var controls = _controls.AsSpan(first, count);
        if (_fixedControls is { } fixedControls)
        {
            controls.Fill(fixedControls);
        }
        else
        {
            _history.Sample(controls, Random, VectorRandom);
        }

        _trials ??= new DeTrialBlock(Box);
        for (var lane = 0; lane < count; lane++)
        {
            Mutate(first + lane, lane, _trials);
        }

        _trials.CrossOver(count, VectorRandom, points);

        // A member without a valid score is no guide, so it is drawn anew.
        for (var lane = 0; lane < count; lane++)
        {
            if (!_members[first + lane].Score.IsValid)
            {
                var point = new double[Box.Dimensions];
                Box.Sample(point, Random);
                points.Write(lane, point);
            }
        }
    }

    protected override void Observe(int index, in LaneResult result)
    {
        if (IsInitializing)
        {
            _members.Add(result.ToScoredPoint());
            return;
        }

        var parent = _members[index];
        if (_fixedControls is null && parent.Score.IsValid && Beats(result.Score, parent.Score))
        {
            _history.RecordSuccess(_controls[index], result.Score.Relax(Epsilon), parent.Score.Relax(Epsilon));
            AddToArchive(parent.Point);
        }

        // Selection. A tie goes to the trial point, which lets the population cross a plateau.
        if (!Beats(parent.Score, result.Score))
        {
            _members[index] = result.ToScoredPoint();
        }
    }

    protected override void EndGeneration()
    {
        _history.Update();
        var best = _members[0].Score;
        var worst = best;
        foreach (var member in _members)
        {
            best = member.Score.Beats(best) ? member.Score : best;
            worst = worst.Beats(member.Score) ? member.Score : worst;
        }

        HasConverged = AreWithinTolerance(best, worst) || (Epsilon == 0 && StalledGenerations > MaxStalledGenerations);
    }

    protected override void AcceptSuggestion(ScoredPoint suggestion)
    {
        if (_members.Count < Size)
        {
            _members.Add(suggestion);
            return;
        }

        var worst = RankMembers()[^1];
        if (Beats(suggestion.Score, _members[worst].Score))
        {
            _members[worst] = suggestion;
        }
    }

    /// <summary>For rand/1, the target is a third member and the pull is 1.</summary>
    private void Mutate(int index, int lane, DeTrialBlock trials)
    {
        var (weight, crossoverRate) = _controls[index];
        var r1 = DrawIndexExcept(Size, index);
        var r2 = DrawIndexExcept(Size + _archive.Count, index, r1);
        var x1 = _members[r1].Point;
        var x2 = r2 < Size ? _members[r2].Point : _archive[r2 - Size];
        var isShade = _fixedControls is null;
        var target = _members[isShade ? DrawPBest() : DrawIndexExcept(Size, index, r1, r2)].Point;
        trials.SetMutant(lane, _members[index].Point, pull: isShade ? weight : 1, target, weight, x1, x2);
        trials.SetCrossover(lane, crossoverRate, forced: Box.FreeDimensions[Random.Below(Box.FreeDimensions.Length)]);
    }

    private void AddToArchive(double[] point)
    {
        if (_archive.Count < Size)
        {
            _archive.Add(point);
        }
        else
        {
            _archive[Random.Below(Size)] = point;
        }
    }

    private int[] RankMembers() => ScoreRanking.Of([.. _members.Select(member => member.Score)], Epsilon);

    private int DrawPBest() => _ranking[Random.Below(Math.Max(2, (int)(PBestShare * Size)))];

    private int DrawIndexExcept(int count, int first, int second = -1, int third = -1)
    {
        int index;
        do
        {
            index = Random.Below(count);
        } while (index == first || index == second || index == third);

        return index;
    }
}
