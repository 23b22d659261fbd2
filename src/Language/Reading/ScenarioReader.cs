using SwarmOrleans.Engine.Modelling;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Engine.Swarms;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads a problem that is a simulation, whether in formulas or by the name of a model, and how it is to be run.</summary>
internal sealed class ScenarioReader(Scope scope, Mapping file)
{
    /// <summary>The top-level keys that only a simulation has.</summary>
    public static readonly string[] Keys = ["simulation", "steps", "until", "metrics", "policy", "horizon", "evaluations_per_step"];

    private const string Planning = "optimize";

    /// <summary>Half the range, at which CoPSO finds the best of a few choices four times as often as at a tenth.</summary>
    private const double SpeedLimit = 0.5;

    private static readonly string[] Foreign = ["variables", "agents", "evaluator", "start", "front_size", "reference", "equilibrium"];
    private static readonly string[] Formulas = ["simulation", "let", "minimize", "maximize", "subject_to", "until", "metrics"];

    private int _leastHorizon = 1;

    public List<string> Warnings { get; } = [];

    public Scenario Read(Overrides overrides)
    {
        file.Forbid(key => $"a simulation takes no '{key}'", Foreign);
        var (simulation, steps) = file.Section("model") is { } name
            ? ReadModel(name.AsScalar("'model'"))
            : (new SimulationReader(scope, file, () => ReadSteps(usual: null)).Read(), ReadSteps(usual: null));
        var place = file.Section("policy")?.AsScalar("'policy'").AsOneOf("policy", [Planning, .. simulation.Policies]) ?? 0;
        var policy = place == 0 ? null : simulation.Policies[place - 1];
        var horizon = (int)Math.Min(Whole("horizon", Limits.Horizon) ?? 1, policy is null ? steps : 1);
        var scenario = new Scenario(simulation, steps, horizon, policy, new AlgorithmChoice(Algorithms.Auto));
        Check(scenario);

        scenario = scenario with
        {
            Algorithm = ReadAlgorithm(overrides.Algorithm, scenario.Shape),
            Evaluations = Whole("evaluations_per_step", Limits.EvaluationsPerStep) ?? scenario.Evaluations,
        };
        return scenario.PlanningBytes <= Limits.StateBytes
            ? scenario with { Stop = ReadStop(overrides.Evaluations, new StopRules(steps * scenario.StepCost)) }
            : throw At("horizon").Error($"planning needs {scenario.PlanningBytes / Limits.Megabyte:N0} MB, over the limit of "
                + $"{Limits.StateBytes / Limits.Megabyte} MB of memory for a job's search; take a shorter horizon or fewer particles");
    }

    private Place At(string key) => (file.Key(key) ?? (Node)file).Place;

    private long? Whole(string key, long most) => file.Section(key) is { } given ? scope.Whole(given, $"'{key}'", 1, most) : null;

    private long ReadSteps(long? usual) => (Whole("steps", Limits.Steps) ?? usual) is { } steps
        ? Math.Clamp(steps, 1, Limits.Steps)
        : throw file.Error("the simulation has no 'steps'; say how many it may take, as in steps: 24");

    private AlgorithmChoice ReadAlgorithm(string? replacement, Shape shape)
    {
        var (reader, limit) = (new AlgorithmReader(scope) { Usual = Algorithms.Find("copso")! }, SwarmAlgorithms.SpeedLimit);
        var choice = reader.Read(file, replacement, shape, new Subject([], IsOpaque: true, IsModel: false));
        return choice.Algorithm == reader.Usual ? choice.With(limit, choice[limit] ?? SpeedLimit) : choice;
    }

    private StopRules ReadStop(long? evaluations, StopRules usual)
    {
        var section = file.Section("stop");
        (section as Mapping)?.Forbid(
            key => $"a simulation takes no '{key}'; it ends by 'steps' or 'until'", "target", "stall", "iterations");
        return StopReader.Read(scope, section, evaluations, objectives: 1, usual);
    }

    private (Simulation, long Steps) ReadModel(Scalar name)
    {
        scope.DefineAll();
        var model = ModelShelf.Find(name.Text.Trim()) ?? throw new UnknownModelException(
            Wording.Unknown("model", name.Text, ModelShelf.Names) + " (a plug-in must be in the folder that SWARM_PLUGINS names)",
            name.Place);
        file.Forbid(key => $"the model brings its own agents and formulas, so it takes no '{key}'", Formulas);
        var (builder, data) = (new SimulationBuilder(), new GivenData(scope, file.Section("data") as Mapping, name));
        try
        {
            model.Define(builder, data);
        }
        catch (Exception fault) when (fault is not (ProblemException or OutOfMemoryException))
        {
            throw name.Error($"the model {model.Name} cannot be set up: {fault.Message}");
        }

        data.CheckAllUsed();
        KindRules.Check(builder.Kinds is [] ? throw name.Error($"the model {model.Name} has no agents") : builder.Kinds, _ => name.Place);
        _leastHorizon = builder.LeastHorizon;
        return (new CodedSimulation(builder, ConstraintReader.Tolerance(scope, file, "inequality") ?? 1e-6), ReadSteps(builder.Steps));
    }

    private void Check(Scenario scenario)
    {
        var simulation = scenario.Simulation;
        if (scenario.IsPlanned && simulation.Sense is null)
        {
            throw file.Error("there are decisions, but no objective to plan them by; add 'minimize' or 'maximize'");
        }

        if (simulation.Metrics.Length > Limits.Metrics)
        {
            throw At("metrics").Error($"there are more metrics than the limit of {Limits.Metrics}");
        }

        if (scenario.IsPlanned && (long)simulation.Decisions.Length * scenario.Horizon > Limits.PlanValues)
        {
            throw At("horizon").Error($"a plan would have more decisions than the limit of {Limits.PlanValues:N0}; take a shorter horizon");
        }

        if (scenario.IsPlanned && scenario.Horizon < Math.Min(_leastHorizon, scenario.Steps))
        {
            Warnings.Add($"{At("horizon")}: some decisions take {_leastHorizon:N0} steps to pay at all, and a plan that looks "
                + $"{scenario.Horizon:N0} ahead will never take them; set 'horizon' well above {_leastHorizon:N0}");
        }
    }
}
