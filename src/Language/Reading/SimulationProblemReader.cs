using SwarmOrleans.Engine.Modelling;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Extensibility;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Language.Yaml;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Optimization.Settings;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Language.Reading;

/// <summary>
/// Reads a problem that is a simulation, whether stated in formulas or by the name of a model, and how to run it.
/// </summary>
internal sealed class SimulationProblemReader(Scope scope, YamlMapping file)
{
    /// <summary>The top-level keys that only a simulation has.</summary>
    public static readonly string[] Keys =
    [
        "simulation",
        "steps",
        "until",
        "metrics",
        "policy",
        "horizon",
        "evaluations_per_step",
    ];

    /// <summary>
    /// CoPSO's speed limit as a share of the range. At a half it finds the best of a few choices four times as often
    /// as at a tenth.
    /// </summary>
    private const double DefaultSpeedLimit = 0.5;

    private static readonly string[] KeysOfOtherProblems =
    [
        "variables",
        "agents",
        "evaluator",
        "start",
        "front_size",
        "reference",
        "equilibrium",
    ];

    private static readonly string[] FormulaKeys =
    [
        "simulation",
        "let",
        "minimize",
        "maximize",
        "subject_to",
        "until",
        "metrics",
    ];

    /// <summary>The number of steps after which, according to the model, some decisions first have an effect.</summary>
    private int _minUsefulHorizon = 1;

    public List<string> Warnings { get; } = [];

    public SimulationRunPlan Read(ProblemOverrides overrides)
    {
        file.ForbidKeys(key => $"a simulation takes no '{key}'", KeysOfOtherProblems);
        var (simulation, steps) = file.Section("model") is { } name
            ? ReadModel(name.AsScalar("'model'"))
            : ReadFormulas();
        var policy = ReadPolicy(simulation, overrides.Algorithm);
        var horizon = (int)Math.Min(ReadHorizon(), policy is null ? steps : 1);
        var run = new SimulationRunPlan(simulation, steps, horizon, policy, AlgorithmCatalog.Auto.DefaultChoice);
        Validate(run);
        run = run with
        {
            Algorithm = ReadAlgorithm(policy is null ? overrides.Algorithm : null, run.Shape),
            Evaluations = ReadCount("evaluations_per_step", Limits.EvaluationsPerStep) ?? run.Evaluations,
        };
        if (run.PlanningBytes > Limits.StateBytes)
        {
            throw ErrorAt(
                "horizon",
                $"planning needs {run.PlanningBytes / Limits.Megabyte:N0} MB, over the limit of "
                    + $"{Limits.StateBytes / Limits.Megabyte} MB of memory for a job's search; "
                    + "take a shorter horizon or fewer particles"
            );
        }

        return run with
        {
            Stop = ReadStop(overrides, run),
        };
    }

    private (AgentSimulation Simulation, long Steps) ReadFormulas()
    {
        var simulation = new FormulaSimulationReader(scope, file, () => ReadSteps(defaultSteps: null)).Read();
        return (simulation, ReadSteps(defaultSteps: null));
    }

    private (AgentSimulation Simulation, long Steps) ReadModel(YamlScalar name)
    {
        scope.DefineAll();
        var model = ModelRegistry.FindSimulationModel(name.Text.Trim());
        if (model is null)
        {
            var cause = MessagePhrases.Unknown("model", name.Text, ModelRegistry.Names);
            throw new UnknownModelException(
                $"{cause} (a plug-in must be in the folder that SWARM_PLUGINS names)",
                name.Location
            );
        }

        file.ForbidKeys(key => $"the model brings its own agents and formulas, so it takes no '{key}'", FormulaKeys);
        var builder = new SimulationBuilder();
        var data = new ProblemFileModelData(scope, file.Section("data") as YamlMapping, name);
        try
        {
            model.Define(builder, data);
        }
        catch (Exception exception) when (exception is not (ProblemException or OutOfMemoryException))
        {
            throw name.Error($"the model {model.Name} cannot be set up: {exception.Message}");
        }

        data.CheckAllUsed();
        Warnings.AddRange(data.Warnings);
        if (builder.Groups is [])
        {
            throw name.Error($"the model {model.Name} has no agents");
        }

        AgentKindValidator.Validate(builder.Groups, _ => name.Location);
        _minUsefulHorizon = builder.LeastHorizon;
        var tolerance = ConstraintReader.ReadTolerance(scope, file, "inequality");
        var constraint = ConstraintSpec.Create(isEquality: false, tolerance, 0);
        return (new PluginSimulation(builder, constraint), ReadSteps(builder.Steps));
    }

    private long ReadSteps(long? defaultSteps)
    {
        var steps = ReadCount("steps", Limits.Steps)
            ?? defaultSteps
            ?? throw file.Error("the simulation has no 'steps'; say how many it may take, as in steps: 24");
        return Math.Clamp(steps, 1, Limits.Steps);
    }

    private long ReadHorizon() =>
        file.Section("horizon") is { } given ? scope.ReadInteger(given, "'horizon'", 1, Limits.Horizon) : 1;

    private long? ReadCount(string key, long max) =>
        file.Section(key) is { } given ? scope.ReadCount(given, $"'{key}'", 1, max) : null;

    /// <summary>Returns the name of the fixed policy to follow, or null if the decisions are to be planned.</summary>
    /// <param name="replacement">The algorithm given on the command line. It may name a policy.</param>
    private string? ReadPolicy(AgentSimulation simulation, string? replacement)
    {
        string[] choices = [SimulationRunPlan.PlanningPolicy, .. simulation.Policies];
        var index = file.Section("policy")?.AsScalar("'policy'").AsOneOf("policy", choices) ?? 0;
        if (replacement is not null)
        {
            return Array.Find(simulation.Policies, name => name == replacement);
        }

        return index == 0 ? null : choices[index];
    }

    private AlgorithmChoice ReadAlgorithm(string? replacement, ProblemSize shape)
    {
        var copso = AlgorithmCatalog.Find("copso")!;
        var reader = new AlgorithmReader(scope) { DefaultAlgorithm = copso };
        var choice = reader.Read(file, replacement, shape, AlgorithmReadingContext.BlackBox);
        var speedLimit = SwarmAlgorithms.SpeedLimit;
        return choice.Descriptor == copso ? choice.With(speedLimit, choice[speedLimit] ?? DefaultSpeedLimit) : choice;
    }

    private StopRules ReadStop(ProblemOverrides overrides, SimulationRunPlan run)
    {
        var section = file.Section("stop");
        if (section is YamlMapping rules)
        {
            rules.ForbidKeys(
                key => $"a simulation takes no '{key}'; it ends by 'steps' or 'until'",
                "target",
                "stall",
                "iterations"
            );
        }

        var defaults = new StopRules(run.Steps * run.StepCost);
        var stop = StopRulesReader.Read(scope, section, overrides, objectives: 1, defaults);
        if (stop.Evaluations < run.StepCost)
        {
            throw ErrorAt(
                "stop",
                $"one step takes {run.StepCost:N0} evaluations, and the budget is {stop.Evaluations:N0}; "
                    + "give a larger one, or set 'evaluations_per_step'"
            );
        }

        return stop;
    }

    private void Validate(SimulationRunPlan run)
    {
        if (run.IsPlanned && run.Simulation.Sense is null)
        {
            throw file.Error("there are decisions, but no objective to plan them by; add 'minimize' or 'maximize'");
        }

        if (run.Simulation.Metrics.Length > Limits.Metrics)
        {
            throw ErrorAt("metrics", $"there are more metrics than the limit of {Limits.Metrics}");
        }

        if (run.IsPlanned)
        {
            ValidateHorizon(run);
        }
    }

    private void ValidateHorizon(SimulationRunPlan run)
    {
        var simulation = run.Simulation;
        if ((long)simulation.Decisions.Length * run.Horizon > Limits.PlanValues)
        {
            throw ErrorAt(
                "horizon",
                $"a plan would have more decisions than the limit of {Limits.PlanValues:N0}; take a shorter horizon"
            );
        }

        if (simulation.MaxOperations * run.Horizon > Limits.PlanOperations)
        {
            throw ErrorAt(
                "horizon",
                $"playing one plan would take more than the limit of {Limits.PlanOperations:N0} operations; "
                    + $"take a horizon of {Limits.PlanOperations / simulation.MaxOperations:N0} at most"
            );
        }

        if (run.Horizon < Math.Min(_minUsefulHorizon, run.Steps))
        {
            Warnings.Add(
                $"{LocationOf("horizon")}: some decisions take {_minUsefulHorizon:N0} steps to pay at all, "
                    + $"and a plan that looks {run.Horizon:N0} ahead will never take them; "
                    + $"set 'horizon' well above {_minUsefulHorizon:N0}"
            );
        }
    }

    /// <summary>The location of a top-level key, or the start of the file if the key is absent.</summary>
    private SourceLocation LocationOf(string key) => file.Key(key)?.Location ?? file.Location;

    private ProblemException ErrorAt(string key, string cause) => LocationOf(key).Error(cause);
}
