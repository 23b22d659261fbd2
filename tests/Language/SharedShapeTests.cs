using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Optimization.Numerics;
using SwarmOrleans.Optimization.Problems;

namespace SwarmOrleans.Tests.Language;

/// <summary>Long lists of similar formulas share their code, and still compute what each of them says.</summary>
public sealed class SharedShapeTests
{
    private const string Variables = "variables: {x: {min: -2, max: 2, size: [3, 4]}, y: {min: -2, max: 2}}\n";

    [Fact]
    public void Thousands_of_lets_and_terms_give_the_interpreters_bits()
    {
        var random = new Random(1);
        string Element() => random.Next(5) == 0 ? "y" : $"x[{random.Next(1, 4)}, {random.Next(1, 5)}]";
        string Term() =>
            random.Next(100) switch
            {
                0 => "sum(x[1, j] for j in 1..4)",
                < 30 => $"if({Element()} > {random.NextDouble():0.00}, {Element()}^3, a{random.Next(1500)})",
                < 60 => $"abs({Element()}) / {1 + random.NextDouble():0.000}",
                _ => $"{random.NextDouble():0.000} * a{random.Next(1500)}",
            };
        var lets = Enumerable.Range(0, 1500).Select(i => $"  a{i}: {Element()} * {i + 2} - {Element()}\n");
        var terms = Enumerable.Range(0, 2000).Select(i => $" {(i % 3 == 0 ? '-' : '+')} {Term()}");
        var problem = TestProblems.Read($"{Variables}let:\n{string.Concat(lets)}minimize: y{string.Concat(terms)}");
        double[] point = [.. Enumerable.Range(0, 13).Select(_ => (4 * random.NextDouble()) - 2)];
        var outputs = new VectorBlock(problem.Plan.Criteria.RowCount);

        var scores = problem
            .CreateObjective(1)
            .Evaluate(new CandidateBatch(VectorBlock.Pack([point])[0], 1), 0, outputs);

        Assert.Equal(problem.ObjectiveAt(point), scores[0].Cost);
    }

    [Fact]
    public void Each_of_many_constraints_records_its_own_residual()
    {
        var constraints = Enumerable.Range(1, 900).Select(k => $"  - {k + 1} * y + x[{1 + (k % 3)}, 2] <= {k}\n");
        var problem = TestProblems.Read($"{Variables}minimize: y\nsubject_to:\n{string.Concat(constraints)}");
        double[] point = [.. Enumerable.Range(0, 12).Select(i => i / 8.0), 2];
        var outputs = new VectorBlock(problem.Plan.Criteria.RowCount);

        problem.CreateObjective(1).Evaluate(new CandidateBatch(VectorBlock.Pack([point])[0], 1), 0, outputs);

        Assert.Equal(
            Enumerable.Range(1, 900).Select(k => k + 2 + point[(4 * (k % 3)) + 1]),
            outputs.ToArray(lane: 0)[1..901]
        );
    }

    [Theory]
    [InlineData("2 * y + x[1, 1]", "7 * x[3, 4] + y", true)]
    [InlineData("2 * y + x[1, 1]", "2 * y - x[1, 1]", false)]
    [InlineData("sin(y)", "cos(y)", false)]
    [InlineData("2 * y", "y * 2", false)]
    public void Terms_have_one_shape_if_only_their_numbers_and_variables_differ(string one, string other, bool isSame)
    {
        static TermShape ShapeOf(string formula) =>
            TermShape.Of(TestProblems.Read($"{Variables}minimize: {formula}").Formulas.Objectives[0].Term);

        Assert.Equal(isSame, ShapeOf(one).Equals(ShapeOf(other)));
    }
}
