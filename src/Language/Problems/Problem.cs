using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Games;

namespace SwarmOrleans.Language.Problems;

/// <summary>A problem file, checked and ready to run.</summary>
internal sealed record Problem
{
    public required string Name { get; init; }

    public required IReadOnlyList<Variable> Variables { get; init; }

    /// <summary>Each datum's name, and its shape in words.</summary>
    public required IReadOnlyList<(string Name, string Description)> Data { get; init; }

    public required Model Model { get; init; }

    /// <summary>Null if formulas alone score a point.</summary>
    public required Evaluator? Evaluator { get; init; }

    /// <summary>Null unless the problem is of that model.</summary>
    public Transport? Transport { get; init; }

    /// <summary>Null unless it has agents. Then the model has just the outputs, and the plan minimises the regret.</summary>
    public GameModel? Game { get; init; }

    /// <summary>Null unless it is a simulation. Then the model is empty, and the plan has one step's decisions.</summary>
    public Scenario? Scenario { get; init; }

    public required SearchPlan Plan { get; init; }

    /// <summary>The costs up to which a front's hypervolume is measured; null to have them follow from the front.</summary>
    public double[]? Reference { get; init; }

    public required long? Seed { get; init; }

    public required bool CheckpointEveryStep { get; init; }

    public required long OperationsPerEvaluation { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Null unless the problem has islands that compute side by side. With an evaluator they take turns.</summary>
    public Voyage? Voyage => Evaluator is null && Plan.Algorithm.Plan() is { } islands ? new(Plan, islands) : null;

    /// <summary>The most that its job's state holds.</summary>
    public long StateBytes => Game?.Game.StateBytes ?? Scenario?.StateBytes ?? Plan.StateBytes;

    /// <summary>What its job holds besides, and never saves: a plan in the making, and about 16 KB for each agent's grain.</summary>
    public long WorkingBytes => (Scenario?.PlanningBytes ?? 0) + ((16L << 10) * (Scenario?.Simulation.Agents ?? Game?.Game.Seats ?? 0));

    /// <summary>As results show it. A simulation that is not planned has its policy in that place.</summary>
    public string AlgorithmName => Scenario is { IsPlanned: false } ? Scenario.Policy ?? "none" : Plan.Algorithm.Name;

    public Problem WithBudget(long? evaluations)
    {
        var stop = Plan.Stop with { Evaluations = evaluations };
        var game = Game is null ? null : Game with { Game = Game.Game with { Stop = stop } };
        var scenario = Scenario is null ? null : Scenario with { Stop = stop };
        return this with { Plan = Plan with { Stop = stop }, Game = game, Scenario = scenario };
    }

    public FormulaObjective CreateObjective(long seed) => new(Model, Plan.Senses, SearchPlan.NoiseSeed((ulong)seed));

    /// <param name="saved">Where an earlier search with this seed left off.</param>
    public Search BeginSearch(long seed, SearchState? saved = null, IObjective? objective = null) =>
        new(Plan, objective ?? CreateObjective(seed), saved ?? Plan.Begin((ulong)seed));

    /// <summary>Looks at the formulas as they stood at one evaluation of a search.</summary>
    /// <param name="number">How many evaluations came before it.</param>
    public Inspection Inspect(double[] point, double[]? outputs, long seed, long number) =>
        new(Model, new Interpreter(point, SearchPlan.NoiseSeed((ulong)seed), number, outputs));
}

/// <summary>What the command line may set in place of the file.</summary>
internal sealed record Overrides(string? Algorithm = null, long? Evaluations = null);
