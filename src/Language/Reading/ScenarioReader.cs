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

    public static void CheckKinds(IReadOnlyList<Kind> kinds, Func<Kind, Place> placeOf)
    {
        foreach (var (i, kind) in kinds.Index())
        {
            var fault = !Scope.IsName(kind.Name) ? $"{Wording.Quote(kind.Name)} cannot name a kind of agent; use letters, digits and _"
                : kinds.Take(i).Any(other => other.Name.Equals(kind.Name, StringComparison.OrdinalIgnoreCase)) ? $"two kinds of agent are called '{kind.Name}'"
                : i >= Limits.Kinds ? $"there are more kinds of agent than the limit of {Limits.Kinds}"
                : kind.FirstAgent + kind.Members.Length > Simulation.MostAgents ? $"there are more agents than the limit of {Simulation.MostAgents:N0}"
                : kind.Offset + (long)kind.Members.Length * kind.Fields.Length > Limits.StateValues ? $"the agents have more fields in all than the limit of {Limits.StateValues:N0}"
                : kind.Members.FirstOrDefault(name => name.Trim().Length is 0 or > Limits.NameCharacters) is not null
                    ? $"each {kind.Name}'s name must have from 1 character to the limit of {Limits.NameCharacters}"
                : kind.Members.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twin
                    ? $"two of '{kind.Name}' are called {Wording.Quote(twin)}; give each a name of its own"
                : null;
            if (fault is not null)
            {
                throw placeOf(kind).Error(fault);
            }
        }
    }

    public Scenario Read(Overrides overrides)
    {
        file.Forbid(
            key => $"a simulation takes no '{key}'", "variables", "agents", "evaluator", "start", "front_size", "reference", "equilibrium");
        var (simulation, steps) = file.Section("model") is { } name
            ? ReadModel(name.AsScalar("'model'"))
            : (new SimulationReader(scope, file, () => ReadSteps(usual: null)).Read(), ReadSteps(usual: null));
        var policy = file.Section("policy")?.AsScalar("'policy'").AsOneOf("policy", [Planning, .. simulation.Policies]) ?? 0;
        var horizon = file.Section("horizon") is { } ahead ? scope.Whole(ahead, "'horizon'", 1, Limits.Horizon) : 1;
        var scenario = new Scenario(simulation, steps, policy == 0 ? (int)Math.Min(horizon, steps) : 1, policy == 0 ? null : simulation.Policies[policy - 1], new(Algorithms.Auto));
        Check(scenario);

        var reader = new AlgorithmReader(scope) { Usual = SwarmAlgorithms.All[0] };
        var algorithm = reader.Read(file, overrides.Algorithm, scenario.Shape, new Subject([], IsOpaque: true, IsModel: false));
        scenario = scenario with
        {
            Algorithm = algorithm.Algorithm == reader.Usual
                ? algorithm.With(SwarmAlgorithms.SpeedLimit, algorithm[SwarmAlgorithms.SpeedLimit] ?? SpeedLimit)
                : algorithm,
            Evaluations = file.Section("evaluations_per_step") is { } given
                ? scope.Whole(given, "'evaluations_per_step'", 1, Limits.Count / Limits.Steps / 2)
                : scenario.Evaluations,
        };
        (file.Section("stop") as Mapping)?.Forbid(
            key => $"a simulation takes no '{key}'; it ends by 'steps' or 'until'", "target", "stall", "iterations");
        var stop =
            StopReader.Read(scope, file.Section("stop"), overrides.Evaluations, objectives: 1, new StopRules(steps * scenario.StepCost));
        return scenario.PlanningBytes <= Limits.StateBytes
            ? scenario with { Stop = stop }
            : throw (file.Section("horizon") ?? file)
                .Error($"planning needs {scenario.PlanningBytes / Limits.Megabyte:N0} MB, over the limit of "
                + $"{Limits.StateBytes / Limits.Megabyte} MB of memory for a job's search; take a shorter horizon or fewer particles");
    }

    private long ReadSteps(long? usual) => file.Section("steps") is { } given ? scope.Whole(given, "'steps'", 1, Limits.Steps)
        : usual is { } steps ? Math.Clamp(steps, 1, Limits.Steps)
        : throw file.Error("the simulation has no 'steps'; say how many it may take, as in steps: 24");

    private (Simulation, long Steps) ReadModel(Scalar name)
    {
        file.Forbid(key => $"the model brings its own agents and formulas, so it takes no '{key}'", "simulation", "let", "minimize", "maximize", "subject_to", "until", "metrics");
        scope.DefineAll();
        var model = ModelShelf.Find(name.Text.Trim()) ?? throw new UnknownModelException(
            $"{Wording.Unknown("model", name.Text, ModelShelf.Names)} (a plug-in must be in the folder that SWARM_PLUGINS names)", name.Place);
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
        CheckKinds(builder.Kinds is [] ? throw name.Error($"the model {model.Name} has no agents") : builder.Kinds, _ => name.Place);
        return (new CodedSimulation(builder, ConstraintReader.Tolerance(scope, file, "inequality") ?? 1e-6), ReadSteps(builder.Steps));
    }

    private void Check(Scenario scenario)
    {
        var simulation = scenario.Simulation;
        var (fault, key) = simulation switch
        {
            { Sense: null } when scenario.IsPlanned =>
                ("there are decisions, but no objective to plan them by; add 'minimize' or 'maximize'", "model"),
            { Metrics.Length: > Limits.Metrics } => ($"there are more metrics than the limit of {Limits.Metrics}", "metrics"),
            _ when scenario.IsPlanned && (long)simulation.Decisions.Length * scenario.Horizon > Limits.PlanValues =>
                ($"a plan would have more decisions than the limit of {Limits.PlanValues:N0}; take a shorter horizon", "horizon"),
            _ => (null, ""),
        };
        if (fault is not null)
        {
            throw (file.Key(key) ?? (Node)file).Error(fault);
        }
    }
}
