using SwarmOrleans.Language.Decomposition;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Optimization.Fronts;
using SwarmOrleans.Optimization.MasterSlave;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Tests.Language;

/// <summary>The decomposition of formulas: which variables interact, and which terms each of them affects.</summary>
public sealed class StructureTests
{
    private const string Names = """
        variables: {x: {min: 1, max: 2, size: 6}, p: {type: permutation, size: 3}, k: {min: 5, max: 5}}
        data: {a: [6, 2, 4], b: [1, 5, 3], d: [7, 8, 9]}
        let: {gap: 'x[1] - x[4]', total: sum(x)}
        algorithm: master-slave

        """;

    [Theory]
    [InlineData("minimize: sum((x[a[i]] - x[b[i]])^2 for i in 1..3)", "1 6|2 5|3 4")]
    [InlineData("minimize: -3 * sum(d[1] * (x[i]^2 + k * x[i]) for i in 1..6) / 2 + total", "1|2|3|4|5|6")]
    [InlineData("minimize: gap^2 * x[2] + d[p[1]] * x[6]", "1 2 4|6 7 8 9")]
    [InlineData("minimize: sum(x[i] * x[j] for i in 1..6 for j in 1..6 if j == i + 3)", "1 4|2 5|3 6")]
    [InlineData("minimize: total|subject_to: x[i] + x[i + 1] <= 3 for i in 4..5", "1|2|3|4 5 6")]
    [InlineData("minimize: max(x[i] * x[i + 1] for i in 1..2)", "1 2 3")]
    public void Variables_that_share_a_term_or_a_constraint_form_a_group(string lines, string groups) =>
        Assert.Equal(
            groups,
            Show(Decomposer(TestProblems.Read(Names + lines.Replace('|', '\n'))).Split(new RandomStream(1)))
        );

    [Fact]
    public void A_long_chain_is_cut_into_runs_of_neighbours_even_if_it_is_scattered_and_at_new_places_in_each_pass()
    {
        const string Text = """
            variables: {x: {min: 0, max: 1, size: 211}}
            minimize: sum((x[1 + mod(37 * i, 211)] - x[1 + mod(37 * i + 37, 211)])^2 for i in 1..210)
            algorithm: {name: master-slave, group_size: 20}
            """;

        var decomposer = Decomposer(TestProblems.Read(Text));
        var random = new RandomStream(1);

        var first = decomposer.Split(random);
        var second = decomposer.Split(random);

        Assert.Equal(Enumerable.Range(0, 211), first.SelectMany(group => group.Dimensions).Order());
        Assert.All(first, group =>
            Assert.InRange(group.Dimensions.Count(d => !group.Dimensions.Contains((d + 37) % 211)), 0, 1)
        );
        Assert.NotEqual(Show(first), Show(second));
    }

    [Theory]
    [InlineData(true, 100, "sum(x[i]^2 for i in 1..n)")]
    [InlineData(true, 200, "sqrt(mean(x[i]^2 for i in 1..n)) - prod(cos(x[i]) for i in 1..n)")]
    [InlineData(true, 500, "sum((x[i] - x[i + 1])^2 for i in 1..n - 1)")]
    [InlineData(false, 200, "x[1]^2 + x[2]^2")]
    [InlineData(false, 99, "sum(x[i]^2 for i in 1..n)")]
    [InlineData(false, 200, "sum((x[i] - x[i + 1])^2 for i in 1..n - 1)")]
    [InlineData(false, 200, "sum(sum(cos(i * j) * x[j] for j in 1..n)^2 for i in 1..9)")]
    [InlineData(false, 200, "sum(x[i]^2 for i in 1..n) + random()")]
    [InlineData(false, 200, "sum(x[i]^2 for i in 1..n)\nsubject_to: sum(x) == 1")]
    public void Auto_uses_master_slave_where_the_variables_separate(bool usesSlaves, int size, string formula) =>
        Assert.Equal(
            usesSlaves,
            TestProblems
                .Read($"data: {{n: {size}}}\nvariables: {{x: {{min: 0, max: 1, size: n}}}}\nminimize: {formula}")
                .Plan.Decomposable
                is not null
        );

    /// <summary>
    /// With a second objective, a partial objective includes the unaffected terms, so the interpreter can check it.
    /// </summary>
    [Fact]
    public void After_any_moves_a_part_of_a_random_formula_has_the_value_of_the_whole()
    {
        var compared = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var text =
                new RandomFormulas(seed).Problem(depth: 3, terms: 3).Replace("random()", "0.5")
                + "\nmaximize: {other: a}";
            var problem = TestProblems.Read(text);
            var random = new Random(seed);
            var decomposition = new TermDependencyIndexBuilder(problem.Formulas, RandomFormulas.Dimensions).Build();
            double[] point = [.. Enumerable.Range(0, RandomFormulas.Dimensions).Select(_ => 0.1 + random.NextDouble())];
            var cache = new TermValueCache(decomposition, problem.Plan.Space.DecodePoint(point), noiseSeed: 0);
            for (var move = 0; move < 4; move++)
            {
                int[] group = [.. Enumerable.Range(0, point.Length).Where(d => d == move || random.Next(5) == 0)];
                var affected = decomposition.FindAffectedTerms(group);
                var part = new VectorBlock(group.Length);
                part.Fill(lane: 0, [.. group.Select(d => point[d] = 0.1 + random.NextDouble())]);
                var objective = new VariableGroupObjective(
                    decomposition,
                    cache,
                    group,
                    affected,
                    problem.Plan.Senses,
                    new Scalarization([1, 0], [0, 0], true)
                );
                var outputs = new VectorBlock(1 + objective.Constraints.Length);

                objective.Evaluate(new CandidateBatch(part, 1), firstEvaluation: 0, outputs);
                cache.UpdatePoint(group, part.ToArray(0), affected);

                if (problem.ObjectiveAt(point) is > -1e6 and < 1e6 and var whole)
                {
                    Assert.True(
                        Math.Abs(whole - outputs[0, 0]) <= 1e-6 * (1 + Math.Abs(whole)),
                        $"{whole} {outputs[0, 0]}\n{text}"
                    );
                    compared++;
                }
            }
        }

        Assert.InRange(compared, 300, 600);
    }

    [Theory, FullTier]
    [InlineData("sin")]
    [InlineData("")]
    public void A_chain_of_thousands_of_lets_is_decomposed_without_running_out_of_stack(string function)
    {
        var lets = string.Concat(Enumerable.Range(1, 9_000).Select(i => $"  a{i}: {function}(a{i - 1}) + y\n"));

        var problem = TestProblems.Read(
            "variables: {a0: {min: 0, max: 1}, y: {min: 0, max: 1}}\nlet:\n"
                + $"{lets}minimize: a9000^2\nalgorithm: master-slave"
        );

        Assert.Equal("1 2", Show(Decomposer(problem).Split(new RandomStream(1))));
    }

    [Fact]
    public void A_slave_is_charged_the_share_of_the_terms_that_it_computes()
    {
        const string Text = """
            variables: {x: {min: -1, max: 1, size: 50}}
            minimize: sum(x[i]^2 for i in 1..50)
            algorithm: master-slave
            """;

        var problem = TestProblems.Read(Text);
        GroupTask[] groupTasks = [new(new VariableGroup([3, 4]), Evaluations: 1_000)];
        var runner = new SequentialSlaveRunner(
            problem.Plan.Decomposable,
            problem.Plan.Space.Box,
            [new(0, [.. Enumerable.Repeat(1.0, 50)], Scalarization.Identity, groupTasks, new("cpso", []), 500, 0, 1)]
        );

        var result = Enumerable.Range(0, 10_000).Select(_ => runner.Step()).First(done => done is not null)[0];

        Assert.Equal(1 + (1_000 * 2 / 50.0), result.Cost, tolerance: 1e-9);
        Assert.Equal(2, result.Gain, tolerance: 1e-2);
        Assert.Equal([3, 4], Enumerable.Range(0, 50).Where(d => result.Point[d] != 1));
    }

    internal static string Show(VariableGroup[] groups) =>
        string.Join(
            '|',
            groups
                .OrderBy(group => group.Dimensions[0])
                .Select(group => string.Join(' ', group.Dimensions.Select(d => d + 1)))
        );

    internal static IVariableDecomposer Decomposer(ProblemDefinition problem) =>
        problem.Plan.Decomposable.CreateRoles(problem.Plan.Algorithm, problem.Plan.SetupFor(seed: 1)).Decomposer;
}
