using SwarmOrleans.Grains.Compute;
using SwarmOrleans.Optimization.Concurrency;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Tests.Grains;

/// <summary>Idle threads help a lone job, without changing its result or delaying other jobs.</summary>
public sealed class IdleThreadSharingTests : IDisposable
{
    private const string CostlyFit = """
        variables: {a: {min: 0, max: 1e6}, k: {min: 0, max: 10}, n: {type: integer, min: 0, max: 5}}
        let: {misfit: "sum((3 * exp(-i / 900) + 1 - a * exp(-k * i / 1000) - n)^2 for i in 1..1500)"}
        stop: {evaluations: 2003}

        """;

    private readonly ComputeThreadPool _pool = new(threads: 3);

    public void Dispose() => _pool.Dispose();

    [Theory]
    [InlineData("minimize: misfit")]
    [InlineData("minimize: sum((1 - a * exp(-k * i / 1000) - n)^2 for i in 1..3000)\nsubject_to: a + k <= 2")]
    [InlineData("minimize: misfit + random()")]
    [InlineData("minimize: misfit\nalgorithm: copso")]
    [InlineData("minimize: {misfit: misfit, size: a}")]
    public void A_search_ends_in_the_same_state_with_helpers_and_resumptions_as_without(string rest)
    {
        var problem = TestProblems.Read(CostlyFit + rest);
        SearchRunner Begin(SearchState saved) =>
            problem.BeginSearch(seed: 1, saved, problem.CreateSharedObjective(seed: 1, new IdleThreadSharing(_pool)));

        var search = Begin(saved: null);
        for (var step = 1; search.ReasonToStop is null; step++)
        {
            search.Step();
            search = step % 50 == 0 ? Begin(StateSerializer.RoundTrip(search.State)) : search;
        }

        Assert.NotEqual(0, problem.Plan.ThreadLookahead);
        Assert.Equal(StateSerializer.ToBytes(problem.Solve()), StateSerializer.ToBytes(search.State));
    }

    [Fact]
    public void A_simulation_is_planned_alike_with_helpers_and_without()
    {
        const string Rooms = """
            simulation:
              room:
                for: i in 1..80
                state: {warmth: 15 + sin(i)}
                update: {warmth: "0.9 * warmth[i] + heat * (1 + cos(i) / 4)"}
              boiler:
                decisions: {heat: {min: 0, max: 3}}
            minimize: mean((warmth[i] - 20)^2 for i in 1..80) + heat
            steps: 22
            horizon: 20
            evaluations_per_step: 1600
            """;
        var spill = InMemorySimulation.Sanchi("paper-fit", "horizon: 4\nsteps: 6\nevaluations_per_step: 300");

        foreach (var problem in new[] { TestProblems.Read(Rooms), TestProblems.Read(spill) })
        {
            var shared = problem.Simulate(sharing: new IdleThreadSharing(_pool));

            Assert.Equal(problem.Simulate().SimulationJson(), shared.SimulationJson());
        }
    }

    [Fact]
    public async Task Helpers_leave_their_tasks_as_soon_as_another_job_waits()
    {
        using var pool = new ComputeThreadPool(threads: 1);
        using var helping = new ManualResetEventSlim();
        using var mayFinish = new ManualResetEventSlim();
        var sharing = new IdleThreadSharing(pool);
        var first = new ActionTask(() =>
        {
            helping.Set();
            mayFinish.Wait(Wait.Timeout);
        });
        var second = new ActionTask(() => { });
        await Wait.Until(() => pool.HasIdleThread);
        sharing.Post(first);
        sharing.Post(second);
        Assert.True(helping.Wait(Wait.Timeout));

        var wasSecondDoneBeforeOtherJob = pool.Run("other", () => second.IsDone);
        mayFinish.Set();

        Assert.False(await wasSecondDoneBeforeOtherJob);
        sharing.Complete(second);
        Assert.True(first.IsDone && second.IsDone);
    }

    [Fact]
    public void What_a_task_throws_reaches_the_search()
    {
        var sharing = new IdleThreadSharing(_pool);
        var task = new ActionTask(() => throw new FormatException());

        sharing.Post(task);

        Assert.Throws<FormatException>(() => sharing.Complete(task));
    }

    private sealed class ActionTask(Action action) : SharedTask
    {
        protected override void Execute(int thread) => action();
    }
}
