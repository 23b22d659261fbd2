using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Searches;
using SwarmOrleans.Tests.Language;

namespace SwarmOrleans.Tests.Optimization;

/// <summary>Slaves that each own a share of a master's groups.</summary>
public sealed class SlaveShareTests
{
    private const string Separable = "sum((x[i] - sin(i))^2 for i in 1..N)";
    private const string Chain = "sum((x[i + 1] - x[i])^2 + (x[i] - sin(i))^2 for i in 1..N - 1)";

    [Theory]
    [InlineData(Separable, 1_000, "slaves: 8")]
    [InlineData(Separable, 3, "slaves: 8")]
    [InlineData(Separable, 50, "slaves: [3, 1, 2]")]
    [InlineData(Chain, 1_000, "slaves: 8")]
    [InlineData(Chain, 101, "slaves: 256")]
    [InlineData(Chain, 333, "slaves: 5, group_size: 1")]
    [InlineData(Chain, 333, "slaves: 5, group_size: 150")]
    public void In_each_pass_the_slaves_groups_hold_every_variable_once(string formula, int size, string settings)
    {
        var problem = Read(formula, size, settings);
        var box = problem.Plan.Space.Box;
        var shares = StructureTests.Decomposer(problem).Partition(problem.Plan.Algorithm.MasterSlave.Slaves);

        Assert.Equal(Enumerable.Range(0, size), shares.SelectMany(share => share.Join(box).Dimensions).Order());
        Assert.All(Enumerable.Range(0, 40), pass =>
        {
            var groups = shares.SelectMany(share => share.Split(box, pass, (ulong)pass, new RandomStream(1)));
            Assert.Equal(Enumerable.Range(0, size), groups.SelectMany(group => group.Dimensions).Order());
        });
    }

    [Fact]
    public void Variables_that_a_total_couples_stay_with_the_master_who_mixes_all_of_them()
    {
        var problem = Read($"{Separable} + sum(x)^2", 1_000, "slaves: 2");

        Assert.Null(StructureTests.Decomposer(problem).Partition(slaves: 2));
    }

    [Fact]
    public void A_phase_that_is_run_twice_gives_the_same_result()
    {
        var problem = Read(Chain, 200, "slaves: 2, slave: cpso");
        var search = problem.BeginSearch(seed: 1);
        StepUntil(search, () => search.State.Iterations == 2 && search.PendingSlaveTasks is not []);
        var tasks = search.PendingSlaveTasks;

        Assert.Equal(Run(), Run());

        byte[] Run()
        {
            var runner = new SequentialSlaveRunner(problem.Plan.Decomposable, problem.Plan.Space.Box, tasks);
            SlaveResult[] results = null;
            while (results is null)
            {
                results = runner.Step();
            }

            return StateSerializer.Serialize(results);
        }
    }

    private static void StepUntil(SearchRunner search, Func<bool> condition)
    {
        while (!condition())
        {
            Assert.Null(search.ReasonToStop);
            search.Step();
        }
    }

    private static ProblemDefinition Read(string formula, int size, string settings) =>
        TestProblems.Read(
            $$$"""
            variables: {x: {min: -5, max: 5, size: {{{size}}}}}
            minimize: {{{formula.Replace("N", $"{size}")}}}
            algorithm: {name: master-slave, {{{settings}}}}
            stop: {evaluations: 8000}
            """
        );
}
