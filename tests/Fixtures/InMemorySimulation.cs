using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Modelling;
using SwarmOrleans.Grains.Simulations;
using SwarmOrleans.Language.Extensibility;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>Runs simulations in memory, without a silo.</summary>
internal static class InMemorySimulation
{
    /// <summary>Returns the Sanchi example with these physics, and with further lines in place of its policy.</summary>
    public static string Sanchi(string physics, string rest = "") =>
        Repository
            .Read("examples/simulations/sanchi.yaml")
            .Replace("paper-fit\n", $"{physics}\n")
            .Replace("{file: sanchi-slicks.csv}", InlineSlicksTable())
            .Split("policy:")[0] + $"seed: 1\n{rest}";

    /// <param name="onStep">Is called with the state after each step.</param>
    public static SimulationSolution Simulate(string text, Action<AgentSimulation, SimulationSnapshot> onStep = null) =>
        TestProblems.Read(text).Simulate(onStep);

    public static SimulationSolution Simulate(
        this ProblemDefinition problem,
        Action<AgentSimulation, SimulationSnapshot> onStep = null,
        IWorkSharing sharing = null
    )
    {
        var plan = problem.RunPlan;
        var simulation = problem.RunPlan.Simulation;
        var controller = new RecedingHorizonController(simulation, (ulong)(problem.Seed ?? 1));
        var state = simulation.Start;
        var threads = new PlanningThreads(simulation, sharing);
        while (controller.CheckStop(plan) is null)
        {
            var planner = plan.IsPlanned
                ? controller.CreatePlanner(plan, threads, controller.CreateSnapshot(state))
                : null;
            while (planner?.Step() == true) { }

            var snapshot = RecedingHorizonController.ApplyDecisions(plan, controller.CreateSnapshot(state), planner);
            var decisions = Array.ConvertAll(simulation.Decisions, decision => snapshot.State[decision.StateIndex]);
            simulation.RunAgentPhases(snapshot, controller.NoiseSeed);
            controller.CompleteStep(simulation, snapshot, decisions, planner);
            state = snapshot.State;
            onStep?.Invoke(simulation, snapshot);
        }

        return SimulationResultBuilder.BuildSolution(simulation, controller, state);
    }

    /// <summary>Runs all phases of a step. Each agent acts on a copy of its own state, as its grain would.</summary>
    public static void RunAgentPhases(this AgentSimulation simulation, SimulationSnapshot snapshot, ulong seed)
    {
        foreach (var (phase, kind) in simulation.Phases.Index())
        {
            var sent = simulation
                .GetAgentInputs(phase, snapshot, seed)
                .Select(
                    (inputs, member) =>
                    {
                        var ownState = kind.StateOf(member, snapshot.State).ToArray();
                        var messages = simulation.Act(phase, member, snapshot.Step, seed, ownState, inputs);
                        ownState.CopyTo(kind.StateOf(member, snapshot.State));
                        return messages;
                    }
                );
            simulation.Deliver(phase, snapshot, [.. sent]);
        }
    }

    /// <summary>Registers a model under a new name, and returns the line of a problem file that selects it.</summary>
    public static string RegisterModel(Action<SimulationBuilder, ModelData> define)
    {
        var model = new DelegateModel($"m{Guid.NewGuid():n}", define);
        Assert.True(ModelRegistry.TryRegister(model));
        return $"model: {model.Name}\n";
    }

    public static double Metric(this SimulationSolution solution, string name) =>
        solution.Metrics.Single(metric => metric.Name == name).Value;

    /// <summary>Returns the value of one field for every agent of a kind.</summary>
    public static double[] FieldValues(
        this AgentSimulation simulation,
        SimulationSnapshot snapshot,
        string kind,
        string field
    )
    {
        var agents = simulation.Groups.Single(group => group.Name == kind);
        var fieldIndex = Array.IndexOf(agents.Fields, field);
        return [.. agents.Members.Select((_, member) => agents.StateOf(member, snapshot.State)[fieldIndex])];
    }

    /// <summary>Returns the simulation as the command line prints it.</summary>
    public static string SimulationJson(this Solution solution) =>
        new JobResult { Solution = solution }
            .AsJson()["simulation"]
            .ToJsonString();

    private static string InlineSlicksTable()
    {
        var lines = Repository.Read("examples/simulations/sanchi-slicks.csv").TrimEnd().Split('\n');
        var rows = Array.ConvertAll(lines, line => line.Split(','));
        var columns = rows[0].Select((name, i) => $"{name}: [{string.Join(", ", rows[1..].Select(row => row[i]))}]");
        return $"{{{string.Join(", ", columns)}}}";
    }

    private sealed record DelegateModel(string Name, Action<SimulationBuilder, ModelData> Definition) : ISimulationModel
    {
        public void Define(SimulationBuilder simulation, ModelData data) => Definition(simulation, data);
    }
}
