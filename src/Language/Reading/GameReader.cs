using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Language.Yaml;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Games;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads a problem that has <c>agents</c>: a game whose Nash equilibrium is wanted.</summary>
internal sealed class GameReader
{
    /// <summary>The keys under <c>equilibrium</c>.</summary>
    public static readonly string[] Keys = ["method", "exchange", "eta", "restarts", "cooperative", "check"];

    private readonly Scope _scope;
    private readonly YamlMapping _file;
    private readonly VariableReader _variables;
    private readonly PlayerReader[] _players;

    /// <summary>Declares the variables of all players.</summary>
    public GameReader(Scope scope, YamlMapping file, VariableReader variables)
    {
        _scope = scope;
        _file = file;
        _variables = variables;
        file.ForbidKeys(key => $"in a game, '{key}' belongs under each agent", "variables", "minimize", "maximize");
        file.ForbidKeys(key => $"a game takes no '{key}'", "model", "front_size", "reference");
        var agents = file["agents"]!.AsMapping(
            "'agents'",
            "{firm: {variables: {x: {min: 0, max: 1}}, maximize: x * (1 - x)}}"
        );
        if (agents.Entries.Count == 0)
        {
            throw agents.Error(
                "the game has no agents; give each a name, its 'variables', and 'minimize' or 'maximize'"
            );
        }

        _players = [.. agents.Entries.Select(entry => new PlayerReader(scope, entry.Key, entry.Value, variables))];
    }

    /// <summary>Returns the game, a plan that summarises its search, and the operations of all its formulas.</summary>
    public (CompiledGame Game, SearchPlan Plan, long Operations) Read(
        LetReader lets,
        EvaluatorReader evaluator,
        ProblemOverrides overrides
    )
    {
        Array.ForEach(_players, player => player.DeclareLets(lets));
        _scope.DefineAll();
        var settings = _file.Section("equilibrium")?.AsMapping("'equilibrium'", "{restarts: 10}");
        settings?.AllowOnlyKeys("equilibrium setting", Keys);
        var options = ReadOptions(settings, evaluator);
        var variablesByName = _variables.Variables.ToLookup(variable => variable.Name);
        var players = Array.ConvertAll(_players, player =>
            player.Read(_file, variablesByName, overrides.Algorithm, options.Method)
        );
        var sharedConstraints = new ConstraintReader(_scope, _file).Read(_file.Section("subject_to"));
        var formulas = new GameFormulas(players, sharedConstraints, lets.Intermediates, evaluator.Outputs.Length);
        CheckPlayerNames(players);
        RejectNoise(evaluator);

        var starts = StartingPointReader.Read(_scope, _file.Section("start"), _variables.Variables);
        var space = new SearchSpace(_variables.Domains).WithScales(starts);
        starts = StartingPointReader.FillMissingValues(starts, space);

        // Each starting point after the first takes a restart.
        options = options with { Restarts = Math.Clamp(starts.Count - 1, options.Restarts, Limits.Restarts) };
        var compiler = new GameCompiler(formulas, space);
        var planner = ReadCentralPlanner(settings?["cooperative"], compiler);
        var game = new Game(space, compiler.Players, compiler.SharedConstraints, options, new StopRules(), starts)
        {
            CentralPlanner = planner?.Player,
        };
        game = game with { Stop = ReadStop(game, overrides) };
        CheckSize(game, settings?["restarts"]);

        PayoffEvaluator[] payoffs = planner is null ? compiler.Payoffs : [.. compiler.Payoffs, planner.Value.Payoff];
        var algorithm = CommonAlgorithm(players);
        var plan = new SearchPlan(
            space,
            [ObjectiveSense.Minimize],
            ProblemCriteria.SingleObjective,
            algorithm,
            game.Stop,
            starts
        );
        return (new CompiledGame(game, formulas, payoffs, compiler.Warnings), plan, compiler.Operations);
    }

    /// <summary>The algorithm to report for the game: the one that all players use, or else auto.</summary>
    private static AlgorithmChoice CommonAlgorithm(PlayerDefinition[] players)
    {
        var first = players[0].Algorithm;
        return players.All(player => player.Algorithm.Name == first.Name) ? first : AlgorithmCatalog.Auto.DefaultChoice;
    }

    private static void CheckPlayerNames(PlayerDefinition[] players)
    {
        HashSet<string> names = [];
        foreach (var player in players)
        {
            foreach (var name in player.MemberNames)
            {
                if (!names.Add(name))
                {
                    throw player.Location.Error(
                        $"two agents are called {MessagePhrases.Quote(name)}; give each a name of its own"
                    );
                }
            }

            if (names.Count > Limits.Players)
            {
                throw player.Location.Error($"there are more agents than the limit of {Limits.Players:N0}");
            }
        }
    }

    /// <summary>Returns null unless the file asks for the cooperative optimum.</summary>
    private static (Player Player, PayoffEvaluator Payoff)? ReadCentralPlanner(
        YamlNode? cooperative,
        GameCompiler compiler
    )
    {
        if (cooperative?.AsScalar("'cooperative'").AsOneOf("value of cooperative", "false", "true") != 1)
        {
            return null;
        }

        var (planner, payoff) = compiler.CreateCentralPlanner();
        if (
            planner.OwnDimensions.Length > Limits.PlayerVariables
            || planner.Constraints.Length > Limits.PlayerConstraints
        )
        {
            throw cooperative.Error(
                $"the cooperative optimum has a limit of {Limits.PlayerVariables:N0} variables "
                    + $"and {Limits.PlayerConstraints:N0} constraints in all"
            );
        }

        return (planner, payoff);
    }

    private void RejectNoise(EvaluatorReader evaluator)
    {
        var source = _scope.FirstNoisyFormula ?? (evaluator.Read() is { Noisy: true } ? _file["evaluator"] : null);
        if (source is not null)
        {
            throw source.Error(
                "a game's payoffs cannot be noisy, since no check could tell a gain from luck; "
                    + "average a fixed sample instead"
            );
        }
    }

    private GameSolverOptions ReadOptions(YamlMapping? settings, EvaluatorReader evaluator)
    {
        var defaults = new GameSolverOptions
        {
            RegretTolerance = ConstraintReader.ReadTolerance(_scope, _file, "regret"),
            IsCostly = evaluator.Outputs is not [],
        };
        var method = (GameMethod)(settings?["method"]?.AsScalar("'method'").AsOneOf("method", "prices", "paper") ?? 0);
        if (method != GameMethod.Paper)
        {
            settings?.ForbidKeys(key => $"'{key}' goes with method: paper", "exchange", "eta");
        }

        var exchange = settings?["exchange"]?.AsScalar("'exchange'").AsOneOf("exchange", "simultaneous", "in-turn");
        return defaults with
        {
            Method = method,
            IsSequential = exchange == 1,
            Eta = settings?["eta"] is { } eta ? _scope.ReadNumberBetween(eta, "'eta'", 0, 1) : defaults.Eta,
            Restarts = settings?["restarts"] is { } restarts
                ? (int)_scope.ReadInteger(restarts, "'restarts'", 0, Limits.Restarts)
                : 0,
            CheckEvaluations = settings?["check"] is { } check
                ? _scope.ReadCount(check, "'check'", Limits.MinCheckEvaluations, Limits.MaxCheckEvaluations)
                : null,
        };
    }

    private StopRules ReadStop(Game game, ProblemOverrides overrides)
    {
        var section = _file.Section("stop");
        if (section is YamlMapping rules)
        {
            rules.ForbidKeys(
                key => $"a game has no one objective, so it takes no '{key}'; stop by evaluations, time or iterations",
                "target",
                "stall"
            );
        }

        return StopRulesReader.Read(_scope, section, overrides, objectives: 1, game.DefaultStop);
    }

    private void CheckSize(Game game, YamlNode? restarts)
    {
        var valuesPerEquilibrium = (long)game.Space.Dimensions + game.Players.Length + game.SharedConstraints.Length;
        if (game.Options.Restarts * valuesPerEquilibrium > Limits.FrontValues)
        {
            throw (restarts ?? _file["start"]!).Error(
                "so many equilibria of this game could hold more values than the limit of "
                    + $"{Limits.FrontValues:N0}; take fewer restarts"
            );
        }

        if (game.StateBytes > Limits.StateBytes)
        {
            throw _file["agents"]!.Error(
                $"the game needs {game.StateBytes / Limits.Megabyte:N0} MB, over the limit of "
                    + $"{Limits.StateBytes / Limits.Megabyte} MB of memory for a job's search; "
                    + "take fewer variables or particles"
            );
        }
    }
}
