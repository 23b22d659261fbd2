using SwarmOrleans.Engine.Modelling;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Tests.Simulations;

/// <summary>Simulation models that are written in C#, and the planner that chooses their decisions.</summary>
public sealed class SimulationModelTests
{
    public static TheoryData<string> Samples { get; } = ["oil", "microgrid", "ring"];

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_look_ahead_scores_a_plan_exactly_as_its_real_steps_do(string sample)
    {
        const int Steps = 5;
        var text = sample switch
        {
            "oil" => InMemorySimulation.Sanchi("boomed"),
            "microgrid" => Repository
                .Read("examples/simulations/microgrid.yaml")
                .Replace("use[step]", "use[step] * random()"),
            _ => Ring(isCostly: true) + "steps: 9",
        };
        var simulation = TestProblems.Read(text).RunPlan.Simulation;
        var random = new RandomStream(1);
        var space = new SearchSpace([
            .. Enumerable
                .Repeat(simulation.Decisions, Steps)
                .SelectMany(step => step)
                .Select(decision => decision.Domain),
        ]);
        var plans = new VectorBlock(space.Dimensions);
        var lookahead = new LookaheadObjective(
            simulation,
            simulation.CreateRolloutRunner(),
            simulation.CreateInitialSnapshot(),
            Steps,
            seed: 7
        );
        for (var lane = 0; lane < VectorBlock.Lanes; lane++)
        {
            plans.Write(lane, [.. space.Box.Ranges.Select(range => random.Between(range.Low, range.High))]);
        }
        space.Decode(plans);

        var scores = lookahead.Evaluate(
            new CandidateBatch(plans, VectorBlock.Lanes),
            firstEvaluation: 0,
            new VectorBlock(new RolloutAccumulator(simulation.Constraints, Steps).Criteria.OutputCount)
        );

        Assert.All(Enumerable.Range(0, VectorBlock.Lanes), lane =>
        {
            var snapshot = simulation.CreateInitialSnapshot();
            var objective = 0.0;
            var violation = 0.0;
            foreach (var decisions in plans.ToArray(lane).Chunk(simulation.Decisions.Length))
            {
                snapshot.Step++;
                foreach (var (decision, value) in simulation.Decisions.Zip(decisions))
                {
                    snapshot.State[decision.StateIndex] = value;
                }
                simulation.RunAgentPhases(snapshot, seed: 7);
                var evaluation = simulation.EvaluateStep(snapshot, seed: 7, new(simulation.Constraints));
                objective += evaluation.Objective;
                violation += evaluation.Violation;
            }

            Assert.Equal(new Score(Score.Signed(simulation.Sense.Value, objective), violation), scores[lane]);
        });
    }

    [Fact]
    public void Caching_costly_actions_changes_no_result() =>
        Assert.Equal(
            InMemorySimulation
                .Simulate(Ring(isCostly: false) + "steps: 6\nhorizon: 5\nevaluations_per_step: 300")
                .SimulationJson(),
            InMemorySimulation
                .Simulate(Ring(isCostly: true) + "steps: 6\nhorizon: 5\nevaluations_per_step: 300")
                .SimulationJson()
        );

    [Fact]
    public void Messages_come_by_type_in_the_order_of_their_senders_and_never_within_a_phase()
    {
        List<string> received = [];
        var model = InMemorySimulation.RegisterModel(
            (simulation, _) =>
            {
                var nodes = simulation.Agents("node", 3, _ => default(Node));
                simulation.Each(nodes, (ref _, agent) =>
                {
                    var numbers = agent.Inbox<int>().ToArray();
                    var letters = agent.Inbox<char>().ToArray();
                    if (agent.Index == 2)
                    {
                        received.Add($"{agent.Step}: {string.Concat(numbers)} {string.Concat(letters)}");
                    }
                    agent.Send(nodes, 2, agent.Index);
                    agent.Send(nodes, 2, (char)('a' + agent.Index));
                    agent.Send(nodes, 2, 9);
                });
            }
        );

        InMemorySimulation.Simulate(model + "steps: 2");

        Assert.Equal(["1:  ", "2: 091929 abc"], received);
    }

    [Fact]
    public void A_planner_cannot_foresee_the_noise()
    {
        var solution = InMemorySimulation.Simulate(
            """
            simulation:
              seer: {decisions: {guess: {type: binary}}, state: {hit: 0}, update: {hit: guess == (random() < 0.5)}}
            maximize: hit
            steps: 200
            evaluations_per_step: 16
            """
        );

        Assert.InRange(solution.Objective.Value, 75, 125);
    }

    [Theory]
    [InlineData("copso")]
    [InlineData("auto")]
    [InlineData("ga")]
    [InlineData("islands")]
    [InlineData("master-slave")]
    public void Any_optimiser_can_plan_and_a_longer_horizon_gives_a_lower_cost(string algorithm)
    {
        var text = $$"""
            data: {price: [1, 1, 9, 1, 1, 9]}
            simulation:
              store:
                decisions: {bought: {type: integer, min: 0, max: 3} }
                state: {stock: 0}
                update: {stock: stock + bought - 1}
            minimize: price[step] * bought + stock / 10
            subject_to: stock >= 0
            steps: 6
            evaluations_per_step: 800
            algorithm: {{algorithm}}

            """;

        Assert.Equal(22, InMemorySimulation.Simulate(text).Objective);
        Assert.Equal(6.2, InMemorySimulation.Simulate(text + "horizon: 3").Objective.Value, tolerance: 1e-9);
    }

    [Fact]
    public void The_schedule_joins_equal_decisions_and_a_broken_constraint_is_named()
    {
        var solution = InMemorySimulation.Simulate(
            """
            simulation:
              lamp: {decisions: {mode: {choices: [dark, lit]}}}
            maximize: (mode == "lit") == (step > 2)
            subject_to: {early: step <= 4}
            steps: 5
            evaluations_per_step: 16
            """
        );

        Assert.Equal(
            ["dark 1 2", "lit 3 5"],
            solution.Schedule.Select(period => $"{period.Text} {period.FirstStep} {period.LastStep}")
        );
        Assert.Equal((1, "in step 5, early: step <= 4"), (solution.Violation, solution.Breach));
    }

    [Fact]
    public void What_a_model_throws_or_leaves_undefined_becomes_a_message()
    {
        string ErrorOf(AgentAction<Node> action)
        {
            var model = InMemorySimulation.RegisterModel(
                (simulation, _) => simulation.Each(simulation.Agents("node", 2, _ => default(Node)), action)
            );
            return Assert.Throws<SimulationException>(() => InMemorySimulation.Simulate(model + "steps: 1")).Message;
        }

        Assert.Contains("FormatException: no good", ErrorOf((ref _, _) => throw new FormatException("no good")));
        Assert.Equal(
            "'level' of node[2] has no finite value",
            ErrorOf((ref node, agent) => node.Level = 1.0 / (1 - agent.Index))
        );
        Assert.Contains(
            "only doubles",
            TestProblems.ErrorOf(
                InMemorySimulation.RegisterModel((simulation, _) => simulation.Agents("node", 1, _ => 1f))
            )
        );
    }

    [Fact]
    public void The_limit_on_messages_counts_all_phases_together()
    {
        var model = InMemorySimulation.RegisterModel(
            (simulation, _) =>
            {
                var senders = simulation.Agents("sender", 1, _ => default(Node));
                var sink = simulation.Agents("sink", 1, _ => default(Node));
                void Flood(ref Node node, AgentContext agent) =>
                    Enumerable.Range(0, 600_000).ToList().ForEach(i => agent.Send(sink, 0, i));
                simulation.Each(senders, Flood);
                simulation.Each(senders, Flood);
            }
        );

        Assert.Contains(
            "the limit of 32 MB",
            Assert.Throws<SimulationException>(() => InMemorySimulation.Simulate(model + "steps: 1")).Message
        );
    }

    [Fact]
    public void A_model_that_contradicts_itself_is_refused()
    {
        string Error(Action<SimulationBuilder> define) =>
            TestProblems.ErrorOf(InMemorySimulation.RegisterModel((simulation, _) => define(simulation)));

        Assert.Contains(
            "a name for each",
            Error(simulation => simulation.Agents("node", 2, _ => default(Node), names: []))
        );
        Assert.Contains(
            "one objective",
            Error(simulation =>
            {
                simulation.Minimize(_ => 0);
                simulation.Maximize(_ => 0);
            })
        );
    }

    [Fact]
    public void A_model_whose_fields_have_changed_places_has_another_signature()
    {
        ulong Signature(string state) =>
            TestProblems.Read($"simulation: {{a: {{state: {{{state}}}}}}}\nsteps: 1").RunPlan.Simulation.Signature;

        Assert.Equal(Signature("x: 0, y: 0"), Signature("x: 1, y: 2"));
        Assert.NotEqual(Signature("x: 0, y: 0"), Signature("y: 0, x: 0"));
    }

    /// <summary>Each node passes part of its level on, and some of them at random.</summary>
    private static string Ring(bool isCostly) =>
        InMemorySimulation.RegisterModel(
            (simulation, _) =>
            {
                var nodes = simulation.Agents("node", 4, i => new Node { Level = i });
                nodes.Decide(nameof(Node.Passed), _ => (0, 2), isWhole: true);
                simulation.Each(
                    nodes,
                    (ref node, agent) =>
                    {
                        node.Level +=
                            agent.Inbox<double>().ToArray().Sum()
                            - node.Passed
                            + (agent.Index == 3 ? agent.Random() : 0);
                        agent.Send(nodes, (agent.Index + 1) % nodes.Count, node.Passed);
                    },
                    isCostly
                );
                simulation.Minimize(world => world.Of(nodes).ToArray().Sum(node => node.Level * node.Level));
                simulation.Require("level", world => -world.Of(nodes)[0].Level);
            }
        );

    private record struct Node(double Level, double Passed);
}
