using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Problems;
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
    [InlineData(Separable, 901, "slaves: 7, split: random")]
    [InlineData(Separable, 50, "slaves: [3, 1, 2]")]
    [InlineData(Chain, 1_000, "slaves: 8")]
    [InlineData(Chain, 101, "slaves: 256")]
    [InlineData(Chain, 333, "slaves: 5, group_size: 1")]
    [InlineData(Chain, 333, "slaves: 5, group_size: 150")]
    public void In_each_pass_the_slaves_groups_hold_every_variable_once(string formula, int size, string settings)
    {
        var problem = Read(formula, size, settings);
        var box = problem.Plan.Space.Box;
        var shares = StructureTests.Decomposer(problem).Deal(problem.Plan.Algorithm.MasterSlave.Slaves);

        Assert.Equal(Enumerable.Range(0, size), shares.SelectMany(share => share.Join(box).Dimensions).Order());
        Assert.All(Enumerable.Range(0, 40), pass =>
        {
            var groups = shares.SelectMany(share => share.Split(box, pass, (ulong)pass, new RandomStream(1)));
            Assert.Equal(Enumerable.Range(0, size), groups.SelectMany(group => group.Dimensions).Order());
        });
    }

    [Fact]
    public void Coupled_variables_move_among_the_shares_and_none_is_lost_or_doubled()
    {
        var problem = Read(Separable, 300, "slaves: 3, split: random, slave: cpso");
        var search = problem.BeginSearch(seed: 1);

        StepUntil(search, () => search.ShareReports.All(report => report.Pass == 4) && search.ShareReports is not []);

        var shares = search.ShareReports.Select(report => report.Share.Groups.Join(problem.Plan.Space.Box).Dimensions);
        Assert.Equal(Enumerable.Range(0, 300), shares.SelectMany(share => share).Order());
        Assert.All(shares, share => Assert.Equal(3, share.DistinctBy(dimension => dimension / 100).Count()));
    }

    [Fact]
    public void A_total_that_all_shares_draw_on_is_divided_among_them_correctly()
    {
        // At the optimum x[i] is in proportion to i, so the last share needs three times as much as the first.
        var problem = TestProblems.Read(
            """
            variables: {x: {min: 0, max: 4, size: 200}}
            maximize: sum(sqrt(i * x[i]) for i in 1..200)
            subject_to: sum(x) <= 200
            algorithm: {name: master-slave, slaves: 2}
            stop: {evaluations: 60000}
            """
        );

        var best = problem.Solve().BestScore.Objective(ObjectiveSense.Maximize);

        Assert.Equal(Math.Sqrt(200 * 20_100), best, tolerance: 2);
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
