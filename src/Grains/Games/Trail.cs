using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Games;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Grains.Games;

/// <summary>Follows a few of a game's decisions, regrets and prices through its history.</summary>
internal sealed class Trail(GameProblem problem)
{
    /// <summary>Of each of the three. Stored rows depend on it.</summary>
    private const int MostFollowed = 12;

    private readonly Game _game = problem.Game;
    private readonly int[] _dimensions = Sampling.Spaced(problem.Game.Space.Dimensions, MostFollowed);
    private readonly int[] _seats = Sampling.Spaced(problem.Game.Players.Length, MostFollowed);
    private readonly int _prices = Math.Min(problem.Game.Shared.Length, MostFollowed);

    /// <summary>The details of a row of history.</summary>
    public double[] Note(double[] point, double[] regrets, double[]? prices)
    {
        var values = _game.ValuesAt(point);
        return
        [
            .. _dimensions.Select(d => values[d]),
            .. _seats.Select(seat => regrets[seat]),
            .. Enumerable.Range(0, _prices).Select(k => prices?[k] ?? double.NaN),
        ];
    }

    public Plot[] Plots(HistoryRow[] history)
    {
        // The check of the answer has the number of the last round, and takes its place. After restarts it is not noted.
        HistoryRow[] rows = [.. history.Where(row => row.Details is not null).GroupBy(row => row.Iteration, (_, alike) => alike.Last())];
        string[] agents = [.. problem.Agents.Cast.Names];
        var shared = problem.Agents.Inspect(_game.Space.AnyValues(), outputs: null, _prices).Constraints;
        return rows.Length < 2 ? [] :
        [
            Plot(Topic.Decisions, first: 0, _dimensions.Select(d => NameOf(d, agents)), _game.Space.Dimensions),
            Plot(Topic.Regrets, _dimensions.Length, _seats.Select(seat => agents[seat]), agents.Length),
            Plot(Topic.Prices, _dimensions.Length + _seats.Length, shared.Select(rule => rule.Name ?? rule.Formula), _game.Shared.Length),
        ];

        Plot Plot(Topic topic, int first, IEnumerable<string?> names, int among) => new(
            topic,
            Group: "",
            Name: "",
            Array.ConvertAll(rows, row => (double)row.Iteration),
            [.. names.Index().Where(name => name.Item is not null)
                .Select(name => new Curve(name.Item!, Array.ConvertAll(rows, row => row.Details![first + name.Index])))])
        {
            Among = among,
        };
    }

    /// <summary>Null for a choice among texts, which has no height.</summary>
    private string? NameOf(int dimension, string[] agents)
    {
        var variable = problem.Variables.Last(one => one.Tensor.Offset <= dimension);
        var element = Variable.ElementName(variable.Name, variable.Tensor.Shape, dimension - variable.Tensor.Offset);
        var agent = agents[Array.FindIndex(_game.Players, player => player.Own.Contains(dimension))];
        return variable.Labels is null ? $"{agent}: {element}" : null;
    }
}
