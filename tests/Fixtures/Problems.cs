using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>Reads and solves problems in memory, without a silo.</summary>
internal static class Problems
{
    /// <param name="csv">The text of the table t.csv.</param>
    public static Problem Read(string text, string csv = "", Overrides overrides = null) => ProblemReader.Read(
        new SourceText("p.yaml", text), new BundledTables(new Dictionary<string, string> { ["t.csv"] = csv }), overrides ?? new());

    public static string ErrorOf(string text, string csv = "") =>
        Assert.ThrowsAny<ProblemException>(() => Read(text, csv)).Message;

    public static double ObjectiveAt(this Problem problem, params double[] point)
    {
        var interpreter = new Interpreter(point);
        foreach (var intermediate in problem.Model.Intermediates)
        {
            interpreter.Define(intermediate.Term);
        }

        return interpreter.Evaluate(problem.Model.Objective.Term);
    }

    public static SearchState Solve(this Problem problem, long seed = 1)
    {
        var search = problem.BeginSearch(seed);
        search.RunToEnd();
        return search.State;
    }
}
