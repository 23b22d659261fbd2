using SwarmOrleans.Engine.Randomness;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Searches;

/// <summary>Describes how a master splits a problem.</summary>
internal static class GroupText
{
    private const int MostGroups = 20;
    private const int MostStretches = 8;

    /// <summary>Null unless a master leads the search.</summary>
    public static IDecomposer? Decomposer(Problem problem) => (problem.Plan, problem.Plan.SetupFor((ulong)(problem.Seed ?? 0))) switch
    {
        ({ Makeup: { } makeup } plan, var setup) => makeup.Cast(plan.Algorithm, setup).Decomposer,
        var (plan, setup) when plan.Algorithm.Algorithm == TeamAlgorithms.MasterSlave =>
            TeamAlgorithms.Decomposer(plan.Algorithm.Scheme, setup),
        _ => null,
    };

    /// <summary>Groups that are drawn at random are shown by one example.</summary>
    public static Section Of(Problem problem, IDecomposer decomposer)
    {
        var groups = decomposer.Split(new RandomStream(0));
        var rows = groups.Take(MostGroups).Select(string[] (group, i) =>
        [
            group.Name ?? (group.Member is { } k ? problem.Model.Objectives[k].Name : $"{i + 1}"),
            Wording.Count(group.Dimensions.Length, "variable"),
            Members(problem, group.Dimensions),
        ]);
        return new Section($"Groups of one pass ({groups.Length:N0})", rows, Math.Max(0, groups.Length - MostGroups));
    }

    private static string Members(Problem problem, int[] dimensions)
    {
        if (problem.Transport is { Network: var network, Sources: var names })
        {
            return "from " + Wording.List([.. network.SourcesOf(dimensions).Select(source => names?[source] ?? $"{source + 1}")]);
        }

        string[] stretches = [.. problem.Variables.SelectMany(variable => Stretches(variable, dimensions)).Take(MostStretches + 1)];
        return string.Join(", ", stretches.Take(MostStretches)) + (stretches.Length > MostStretches ? ", ..." : "");
    }

    /// <summary>Written as in <c>groups</c>: x, x[3], x[1..10] or x[2, 1..6].</summary>
    private static IEnumerable<string> Stretches(Variable variable, int[] dimensions)
    {
        var (name, shape) = (variable.Name, variable.Tensor.Shape);
        int[] elements =
            [.. dimensions.Select(d => d - variable.Tensor.Offset).Where(element => element >= 0 && element < variable.Domains.Length)];
        return elements.Length == variable.Domains.Length ? [name] : elements.Index()
            .GroupBy(one => (one.Item - one.Index, one.Item / shape[^1]), one => one.Item)
            .Select(run => Variable.ElementName(name, shape, run.First())[..^1]
                + (run.Count() > 1 ? $"..{(run.Last() % shape[^1]) + 1}]" : "]"));
    }
}
